const SAVED_KEY = 'savedItems';

const readSaved = () => ({ notes: [], tags: [], cats: [], ...JSON.parse(localStorage.getItem(SAVED_KEY)) });

const drawSaved = () => {
  const { notes, tags, cats } = readSaved();
  const deleteButton = (text, index) =>
    $('<button type="button">')
      .text('Delete')
      .attr('aria-label', `Delete ${text}`)
      .on('click', () => deleteNote(index));
  $('#notes')
    .empty()
    .append(notes.map((text, index) => $('<li>').append($('<span>').text(text), deleteButton(text, index))));
  $('#labels')
    .empty()
    .append([...cats, ...tags.map((tag) => `#${tag}`)].map((text) => $('<li>').text(text)));
};

const changeSaved = (change) => {
  const saved = readSaved();
  const result = change(saved);
  localStorage.setItem(SAVED_KEY, JSON.stringify(saved));
  drawSaved();
  return result;
};

const addItem = (list, text, noun) => {
  const isNew = text.trim() !== '' && !readSaved()[list].includes(text.trim());
  if (isNew) changeSaved((saved) => saved[list].push(text.trim()));
  showToast(isNew ? `${noun} added` : `Write a new ${noun.toLowerCase()} first`);
  return isNew;
};

window.addNote = (text) => addItem('notes', text, 'Note');
window.addTag = (text) => addItem('tags', text, 'Tag');
window.addCat = (text) => addItem('cats', text, 'Category');

// A plain const: no global holds it, so it is `sitehooks build` that makes it hookable.
const deleteNote = (index) => {
  const [text] = changeSaved((saved) => saved.notes.splice(index, 1));
  showToast('Note deleted');
  return text;
};
