// This file is yours. It runs after the site's scripts, so you can give a function by name or as itself.
// Use it for `post` hooks: functions called when the visitor does something.
//
// hooks.addAction('addNote', (functionName, result, args) => {
//   console.log(functionName, 'returned', result, 'for', args);
// }, 0, 'post');
//
// hooks.addActionEX(deleteNote, () => console.log('a note was deleted'), 0, 'post');
