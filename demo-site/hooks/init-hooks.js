// Inlined right after the bootstrap.

// Writes a line in the page's live log, with the phase that it ran in.
window.showInLog = (text) => {
  const line = document.createElement('li');
  line.dataset.phase = hooks.phase;
  line.append(Object.assign(document.createElement('b'), { textContent: hooks.phase }), text);
  const show = () => document.getElementById('hook-log').prepend(line);
  if (document.readyState === 'loading') document.addEventListener('DOMContentLoaded', show);
  else show();
};

hooks.addAction(
  'customiseTheme',
  function reportTheme(functionName, theme) {
    showInLog(`${functionName} chose ${theme}`);
  },
  0,
  'init',
);
