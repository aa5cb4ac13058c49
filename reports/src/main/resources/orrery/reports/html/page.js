// The page is whole without this: it only unfolds what a link points to, and filters the cases.
function unfold(element) {
  for (let at = element; at; at = at.parentElement) {
    if (at.tagName === "DETAILS") at.open = true;
  }
}

function follow() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  unfold(target);
  target?.scrollIntoView();
}
addEventListener("hashchange", follow);
if (location.hash) follow();

const find = document.getElementById("find");
find.hidden = false;
find.addEventListener("input", () => {
  const word = find.value.trim().toLowerCase();
  document.body.classList.toggle("finding", word !== "");
  for (const each of document.querySelectorAll(".case")) {
    each.hidden = !each.firstElementChild.textContent.toLowerCase().includes(word);
    if (word && !each.hidden) unfold(each.parentElement);
  }
});
