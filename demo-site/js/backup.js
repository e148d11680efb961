window.saveLocalStorageKeyAsJsonFile = (key, fileName) => {
  const file = new Blob([localStorage.getItem(key) ?? '{}'], { type: 'application/json' });
  const href = URL.createObjectURL(file);
  $('<a>').attr({ href, download: fileName })[0].click();
  setTimeout(() => URL.revokeObjectURL(href), 10000);
  return file.size;
};

const isBackup = (value) =>
  value?.constructor === Object &&
  Object.values(value).every((list) => Array.isArray(list) && list.every((item) => typeof item === 'string'));

window.loadLocalStorageKeyFromJsonFile = async (key, file) => {
  const backup = await new Response(file).json().catch(() => null);
  if (isBackup(backup)) localStorage.setItem(key, JSON.stringify(backup));
  return isBackup(backup);
};
