function removeUselessElements() {
  return $('.useless').remove().length;
}

const getBreadcrumbs = () => [$('h1').text()];

function setPageButtonsFunctions() {
  const onSubmit = (name, add) =>
    $(`#${name}-form`).on('submit', (event) => {
      event.preventDefault();
      if (add($(`#${name}`).val())) $(`#${name}`).val('');
    });
  onSubmit('note', addNote);
  onSubmit('tag', addTag);
  onSubmit('cat', addCat);

  $('#export').on('click', () => saveLocalStorageKeyAsJsonFile(SAVED_KEY, 'fern-notes.json'));
  $('#import').on('click', () => $('#import-file').trigger('click'));
  $('#import-file').on('change', async ({ target }) => {
    const isLoaded = await loadLocalStorageKeyFromJsonFile(SAVED_KEY, target.files[0]);
    target.value = '';
    drawSaved();
    showToast(isLoaded ? 'Notes imported' : 'That file is no export of these notes');
  });
  $('#switch-theme').on('click', () =>
    customiseTheme(document.documentElement.dataset.theme === 'dark' ? 'light' : 'dark'),
  );
  $('#inspect').on('click', () => hooks.inspect());
}

$(document).ready(() => {
  removeUselessElements();
  setPageButtonsFunctions();
  drawSaved();
  $('#breadcrumbs').append(getBreadcrumbs().map((crumb) => $('<li>').text(crumb)));
});
