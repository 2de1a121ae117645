/* global fieldPictures -- field.js stands before this in the page */

const fields = JSON.parse(document.getElementById('fields').textContent);
const section = document.getElementById('field');
const pictures = fieldPictures();

function showField(index) {
  section.hidden = !fields[index];
  if (fields[index]) pictures.show(fields[index]);
}

section.append(pictures.node);
document.getElementById('streams').addEventListener('change', event => showField(event.target.selectedIndex));
showField(0);
