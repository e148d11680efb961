// Runs ahead of the site's scripts, so its functions are given by name.
const reportReady = (functionName, _result, _args, remark) => showInLog(`${functionName}: ${remark}`);

// The lowest priority runs first, whatever the order here. The extras come after the usual three arguments.
hooks.addAction('setPageButtonsFunctions', globUtils.bindArgsAtEnd(reportReady, ['second, priority 10']), 10, 'pre');
hooks.addAction('setPageButtonsFunctions', globUtils.bindArgsAtEnd(reportReady, ['first, priority 1']), 1, 'pre');

hooks.addAction(
  'removeUselessElements',
  function reportRemoved(functionName, count) {
    showInLog(`${functionName} removed ${count}`);
  },
  0,
  'pre',
);

// Two filters extend the breadcrumbs, each taking what the last one gave.
const addCrumb = (crumbs, crumb) => {
  showInLog(`getBreadcrumbs gains "${crumb}"`);
  return [crumb, ...crumbs];
};
hooks.addFilter('getBreadcrumbs', addCrumb, { args: ['Guide'], priority: 1 });
hooks.addFilter('getBreadcrumbs', addCrumb, { args: ['Fern Manual'], priority: 2 });
