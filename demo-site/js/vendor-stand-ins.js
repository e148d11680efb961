// In place of the vendors' scripts, these two show on the page what each would receive. They contact no one.
const showReceived = (feed, value) => $(feed).prepend($('<li>').text(JSON.stringify(value, null, 1)));

window.dataLayer ??= [];
dataLayer.push = (message) => {
  const { eventCallback, eventTimeout, ...fields } = message;
  if (message.event) showReceived('#gtm-log', fields);
  eventCallback?.();
  return Array.prototype.push.call(dataLayer, message);
};

window.newrelic = {
  log: (message, { level, customAttributes }) => showReceived('#newrelic-log', { level, message, ...customAttributes }),
};
