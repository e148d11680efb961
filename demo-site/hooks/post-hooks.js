// Runs after the site's scripts, so it can give a function as itself.
const reportAdded = (functionName, isSaved, [text], noun) =>
  showInLog(`${functionName} ${isSaved ? 'saved' : 'refused'} the ${noun} "${text}"`);

hooks.addAction('addNote', globUtils.bindArgsAtEnd(reportAdded, ['note']), 0, 'post');
hooks.addAction('addTag', reportAdded, ['tag'], 0, 'post');
hooks.addAction('addCat', reportAdded, { args: ['category'], type: 'post' });

hooks.addActionEX(
  deleteNote,
  function reportDeleted(functionName, text) {
    showInLog(`${functionName} removed "${text}"`);
  },
  0,
  'post',
);

// GTM gets only what was saved, and only its length: a note's text is the visitor's own.
const ifSaved = { type: 'post', when: (isSaved) => isSaved, fields: (_isSaved, [text]) => ({ size: text.length }) };
hooks.gtm.track('addNote', 'Add_Custom_Note', ifSaved);
hooks.gtm.track('addTag', 'Add_Custom_Tag', ifSaved);
hooks.gtm.track('addCat', 'Add_Custom_Cat', ifSaved);

const logToNewRelic = (functionName, result, args, message, action) => {
  showInLog(`${functionName}: ${message}`);
  nrLog(message, action, 'warn', { functionName, result, args });
};
const afterItSettles = (...args) => ({ args, await: true, type: 'post' });
hooks.addAction('showToast', logToNewRelic, afterItSettles('toast was shown', 'show toast'));
hooks.addAction('saveLocalStorageKeyAsJsonFile', logToNewRelic, afterItSettles('notes were exported', 'export'));
hooks.addAction(
  'loadLocalStorageKeyFromJsonFile',
  logToNewRelic,
  afterItSettles('a file was offered for import', 'import'),
);

// A plugin: switching it off takes away every hook that it added.
const wordCount = hooks.use({
  name: 'word-count',
  setup(plugin) {
    const showCount = () =>
      $('#word-count').text(`${readSaved().notes.join(' ').split(/\s+/).filter(Boolean).length} words`);
    plugin.addAction('drawSaved', showCount);
    showCount();
  },
  deactivate: () => $('#word-count').empty(),
});

if (wordCount.options.isOff) wordCount.deactivate();
$('#word-count-switch')
  .prop('checked', wordCount.active)
  .on('change', ({ target }) => {
    wordCount.saveOptions({ isOff: !target.checked });
    if (target.checked) wordCount.activate();
    else wordCount.deactivate();
  });
