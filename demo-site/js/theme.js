function customiseTheme(wanted) {
  const preferred = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  const theme = wanted ?? localStorage.getItem('theme') ?? preferred;
  if (wanted) localStorage.setItem('theme', wanted);
  document.documentElement.dataset.theme = theme;
  return theme;
}

// Called inline, while the page is being parsed, so that it never shows in the wrong colours.
customiseTheme();
