// The operator's page. The station holds all state; this draws it, and sends scans and answers.
"use strict";

const $ = (id) => document.getElementById(id);
const LOOKS = {
  EMPTY: ["", "Ready"],
  TESTING: ["", "Testing"],
  ASKING: ["?", "Answer"],
  ACCEPT: ["✓", "ACCEPT"],
  REJECT: ["✕", "REJECT"],
  RETEST: ["↻", "RETEST"],
  UNSAVED: ["!", "NOT SAVED"],
};
// No letter answers a prompt, because a scanner types letters.
const ANSWER_KEYS = { F2: "yes", F4: "no", F8: "unsure" };
const MOVES = { ArrowUp: -1, ArrowDown: 1, ArrowLeft: -1, ArrowRight: 1 };
// A bounce or a double tap must not answer a question that nobody has read yet.
const READING_MS = 300;

let view = { version: 0, name: "", notice: "", slots: [] };
let chosen = sessionStorage.getItem("slot");
let asking = null;
let refusal = "";
let online = true;

const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));
const slotNamed = (name) => view.slots.find((slot) => slot.name === name);

function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function draw() {
  if (view.slots.length > 0 && !slotNamed(chosen)) chosen = view.slots[0].name;
  write($("target"), chosen ?? "");
  drawSlots();
  drawPrompt();
  drawFooter();
}

function drawSlots() {
  const grid = $("slots");
  const count = view.slots.length;
  if (grid.children.length !== count) {
    grid.replaceChildren(...view.slots.map(() => $("tile").content.firstElementChild.cloneNode(true)));
    grid.style.setProperty("--across", Math.ceil(Math.sqrt(count)));
    grid.style.setProperty("--across-under-prompt", count <= 6 ? count : Math.ceil(count / 2));
  }
  view.slots.forEach((slot, index) => drawSlot(grid.children[index], slot));
}

function drawSlot(tile, slot) {
  const { state, unit, message, done, total } = slot.status;
  const look = slot.prompt ? "ASKING" : state;
  const part = (name) => tile.querySelector(name);
  tile.className = `slot ${look}${slot.name === chosen ? " chosen" : ""}`;
  tile.dataset.slot = slot.name;
  write(part(".name"), slot.name);
  write(part(".unit bdi"), unit);
  write(part(".sign"), LOOKS[look][0]);
  write(part(".word"), LOOKS[look][1]);
  write(part(".message"), state === "EMPTY" ? `${slot.wiring} · plan ${slot.plan}` : message);
  part("progress").value = total > 0 ? done / total : 0;
}

function drawPrompt() {
  const slot = [slotNamed(asking?.name), ...view.slots].find((each) => each?.prompt) ?? null;
  const isNew = slot && slot.prompt.id !== asking?.prompt?.id;
  asking = slot;
  $("prompt").hidden = !slot;
  document.body.classList.toggle("prompting", Boolean(slot));
  if (!isNew) return;
  const prompt = slot.prompt;
  write($("prompt-slot"), `Slot ${slot.name}`);
  write($("prompt-text"), prompt.text);
  for (const name of ["expected", "emulated"]) {
    $(name).hidden = !prompt[name];
    // The station draws these from dots alone. Everything else on this page is set as text.
    $(name).firstElementChild.innerHTML = prompt[name];
  }
  write($("yes").firstElementChild, prompt.question ? "✓ Yes" : "✓ Done");
  write($("unsure").firstElementChild, prompt.question ? "Cannot tell" : "Cannot do it");
  $("no").hidden = !prompt.question;
  allowAnswers(false);
  pause(READING_MS).then(() => asking?.prompt.id === prompt.id && allowAnswers(true));
}

function allowAnswers(allowed) {
  for (const name of Object.values(ANSWER_KEYS)) $(name).disabled = !allowed;
}

function drawFooter() {
  const alert = online ? refusal || view.notice : "The station does not answer. What is shown may be out of date.";
  const status = slotNamed(chosen)?.status;
  // A small tile cuts a long reason short, so the chosen slot's is given here in full.
  const reason = status?.state !== "TESTING" && status?.message ? `Slot ${chosen}: ${status.message}` : "";
  write($("footer"), alert || reason || `${view.name} · Scan a label to start. Arrow keys or a touch choose the slot.`);
  $("footer").className = alert ? "alert" : "";
  document.body.classList.toggle("offline", !online);
}

function choose(name) {
  chosen = name;
  sessionStorage.setItem("slot", name);
  draw();
}

// The operator has picked this slot out, so its prompt comes before any other.
function attend(name) {
  if (slotNamed(name).prompt && asking?.name !== name) asking = { name };
  choose(name);
}

function slotsAfter(name) {
  const at = view.slots.indexOf(slotNamed(name));
  return [...view.slots.slice(at + 1), ...view.slots.slice(0, at + 1)];
}

// Gives the station's refusal, or "" if there was none.
async function post(path, body) {
  try {
    const reply = await fetch(path, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
    });
    return reply.ok ? "" : (await reply.text()) || reply.statusText;
  } catch {
    return "The station does not answer.";
  }
}

async function scan() {
  const unit = $("unit").value.trim();
  $("unit").value = "";
  if (!unit) return;
  refusal = "";
  const slotLabel = /^SLOT:(.+)$/i.exec(unit);
  if (slotLabel) {
    if (slotNamed(slotLabel[1])) return attend(slotLabel[1]);
    refusal = `There is no slot ${slotLabel[1]}.`;
    return draw();
  }
  const slot = chosen;
  // Move on at once: the next scan may come before the station has answered this one.
  const next = slotsAfter(slot).find((each) => each.status.state !== "TESTING");
  if (next) choose(next.name);
  const why = await post("/api/scan", { slot, unit, lot: $("lot").value, operator: $("operator").value });
  if (why) {
    refusal = `${unit} was not started. ${why}`;
    choose(slot);
  }
}

async function answer(word) {
  if (!asking || $(word).disabled || $(word).hidden) return;
  allowAnswers(false);
  $("unit").focus();
  refusal = await post("/api/answer", { slot: asking.name, prompt: asking.prompt.id, answer: word });
  if (refusal) allowAnswers(true);
  draw();
}

function onKey(event) {
  const field = event.target instanceof HTMLInputElement ? event.target : null;
  const scanned = field === $("unit") && field.value !== "";
  if (event.ctrlKey || event.altKey || event.metaKey) return;
  if (event.key in ANSWER_KEYS) {
    if (!event.repeat) answer(ANSWER_KEYS[event.key]);
  } else if (scanned && (event.key === "Enter" || event.key === "Tab")) {
    scan();
  } else if (event.key === "Escape" || (field && event.key === "Enter")) {
    if (event.key === "Escape") $("unit").value = refusal = "";
    $("unit").focus();
    draw();
  } else if (event.key in MOVES && (!field || field === $("unit")) && !scanned && view.slots.length > 0) {
    const others = slotsAfter(chosen);
    attend((MOVES[event.key] > 0 ? others[0] : others.at(-2) ?? others[0]).name);
  } else {
    // Wherever the focus was left, a scan lands in the scan field and its Enter presses nothing.
    if (!field && event.key.length === 1 && event.key !== " ") $("unit").focus();
    return;
  }
  event.preventDefault();
}

async function follow() {
  for (;;) {
    try {
      const seen = online ? view.version : 0;
      const reply = await fetch(`/api/state?seen=${seen}`, { signal: AbortSignal.timeout(15000) });
      if (!reply.ok) throw new Error(reply.statusText);
      view = await reply.json();
      online = true;
    } catch {
      online = false;
    }
    draw();
    await pause(online ? 80 : 1000);
  }
}

document.addEventListener("keydown", onKey);
$("slots").addEventListener("click", (event) => {
  const tile = event.target.closest(".slot");
  if (tile) attend(tile.dataset.slot);
  $("unit").focus();
});
for (const word of Object.values(ANSWER_KEYS)) $(word).addEventListener("click", () => answer(word));
for (const name of ["lot", "operator"]) {
  $(name).value = localStorage.getItem(name) ?? "";
  $(name).addEventListener("input", () => localStorage.setItem(name, $(name).value));
  $(name).addEventListener("focus", () => $(name).select());
}
follow();
