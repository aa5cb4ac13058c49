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
  CLOSED: ["⊘", "Closed"],
  UNSAVED: ["!", "NOT SAVED"],
};
// No letter answers a prompt, because a scanner types letters.
const ANSWER_KEYS = { F2: "yes", F4: "no", F8: "unsure" };
const MOVES = { ArrowUp: -1, ArrowDown: 1, ArrowLeft: -1, ArrowRight: 1 };
// A bounce or a double tap must not answer a question that nobody has read yet.
const READING_MS = 300;
const SHIFT_FIELDS = ["lot", "operator"];
// A field that was touched and then forgotten must not take the next scan.
const FORGOTTEN_MS = 6000;
// Text that starts after such a pause, and comes faster than anyone types, is a scan.
const PAUSE_MS = 500;
const SCANNED_KEY_MS = 40;

let view = { version: 0, name: "", notice: "", lot: "", operator: "", mandatory: [], slots: [] };
let chosen = sessionStorage.getItem("slot");
let asking = null;
// A scanned id whose unit was last in another slot: { id, label, unit, from, to }.
let move = null;
let refusal = "";
let onHold = "";
let online = true;
// The run of keys now going into the lot or the operator: where and when it started.
let typing = { from: 0, startedAt: 0, lastAt: 0 };
let forgotten = 0;
let sending = Promise.resolve();
const keys = keyClock();

const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));
const slotNamed = (name) => view.slots.find((slot) => slot.name === name);

function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function draw() {
  if (view.slots.length > 0 && !slotNamed(chosen)) chosen = view.slots[0].name;
  write($("target"), chosen ?? "");
  drawHeader();
  drawSlots();
  drawPrompt();
  drawFooter();
}

function drawHeader() {
  $("unit").disabled = Boolean(view.viewOnly);
  $("unit").placeholder = view.viewOnly ? "View only" : "Scan a unit";
  for (const name of SHIFT_FIELDS) {
    const missing = view.mandatory.includes(name) && !view[name];
    if (document.activeElement !== $(name)) $(name).value = view[name];
    $(name).disabled = Boolean(view.viewOnly);
    $(name).placeholder = missing ? "needed" : "";
    $(name).parentElement.classList.toggle("missing", missing);
  }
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
  const look = slot.prompt ? "ASKING" : state === "EMPTY" && slot.closed ? "CLOSED" : state;
  const part = (name) => tile.querySelector(name);
  tile.className = `slot ${look}${slot.name === chosen ? " chosen" : ""}`;
  tile.dataset.slot = slot.name;
  write(part(".name"), slot.name);
  write(part(".unit bdi"), unit);
  write(part(".sign"), LOOKS[look][0]);
  write(part(".word"), LOOKS[look][1]);
  write(part(".flag"), slot.closed && look !== "CLOSED" ? "closed" : slot.suspect ? "⚠ suspect" : "");
  write(part(".message"), state === "EMPTY" ? slot.closed || `${slot.wiring} · plan ${slot.plan}` : message);
  part("progress").value = total > 0 ? done / total : 0;
}

function moveQuestion() {
  const text = `${move.unit} was last in slot ${move.from}. Where is it now?`;
  const answers = [`Still in ${move.from}`, `Moved to ${move.to}`, "Cancel"];
  return { name: move.to, prompt: { id: move.id, text, question: true, answers } };
}

function drawPrompt() {
  const slot = move ? moveQuestion() : [slotNamed(asking?.name), ...view.slots].find((each) => each?.prompt) ?? null;
  const isNew = slot && slot.prompt.id !== asking?.prompt?.id;
  asking = slot;
  $("prompt").hidden = !slot;
  $("prompt").classList.toggle("choice", Boolean(move));
  $("prompt-slot").hidden = Boolean(move);
  document.body.classList.toggle("prompting", Boolean(slot));
  if (!isNew) return;
  const prompt = slot.prompt;
  write($("prompt-slot"), `Slot ${slot.name}`);
  write($("prompt-text"), prompt.text);
  for (const name of ["expected", "emulated"]) {
    $(name).hidden = !prompt[name];
    // The station draws these from dots alone. Everything else on this page is set as text.
    $(name).firstElementChild.innerHTML = prompt[name] ?? "";
  }
  const answers = prompt.answers ?? (prompt.question ? ["✓ Yes", "✕ No", "Cannot tell"] : ["✓ Done", "", "Cannot do it"]);
  Object.values(ANSWER_KEYS).forEach((name, index) => write($(name).firstElementChild, answers[index]));
  $("no").hidden = !prompt.question;
  allowAnswers(false);
  pause(READING_MS).then(() => asking?.prompt.id === prompt.id && allowAnswers(true));
}

function allowAnswers(allowed) {
  for (const name of Object.values(ANSWER_KEYS)) $(name).disabled = !allowed || Boolean(view.viewOnly);
}

function drawFooter() {
  const alert = online ? refusal || view.notice : "The station does not answer. What is shown may be out of date.";
  const slot = slotNamed(chosen);
  // A small tile cuts a long reason short, so the chosen slot's is given here in full.
  const message = slot?.status.state !== "TESTING" && slot?.status.message;
  const reason = [message && `Slot ${chosen}: ${message}`, slot?.closed && `Slot ${chosen} is closed. ${slot.closed}`, slot?.suspect];
  const usual = `${view.name} · Scan a label to start. Arrow keys or a touch choose the slot.`;
  write($("footer").firstElementChild, alert || reason.filter(Boolean).join(" ") || usual);
  const link = $("footer").lastElementChild;
  link.hidden = !(online && refusal && onHold);
  link.href = `/history/unit?unit=${encodeURIComponent(onHold)}`;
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

// Gives the station's refusal, or null if there was none. Calls go one after another, so that a
// lot is set before the scan that follows it.
function post(path, body) {
  sending = sending.then(async () => {
    try {
      const reply = await fetch(path, {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body: JSON.stringify(body),
        signal: AbortSignal.timeout(30000),
      });
      if (reply.ok) return null;
      return reply.status === 409 ? await reply.json() : { message: (await reply.text()) || reply.statusText };
    } catch {
      return { message: "The station does not answer." };
    }
  });
  return sending;
}

function refuse(message, heldUnit = "") {
  refusal = message;
  onHold = heldUnit;
  draw();
}

function scanned(text) {
  const label = text.replace(/^[\s\x1d]+|[\s\x1d]+$/g, "");
  if (!label) return;
  refuse("");
  const [, kind, value] = /^(slot|lot|operator):\s*(.*)$/i.exec(unprefixed(label)) ?? [];
  if (!kind && move) return refuse(`${shown(label)} was not started. First say where ${move.unit} is.`);
  if (!kind) return start(label, chosen, false);
  if (kind.toLowerCase() !== "slot") return setShift(kind.toLowerCase(), value);
  const slot = view.slots.find((each) => each.name.toLowerCase() === value.toLowerCase());
  if (!slot) return refuse(`There is no slot ${value}.`);
  return move ? place(slot.name) : attend(slot.name);
}

const shown = (label) => unprefixed(label).replaceAll(SEPARATOR, " ");

async function start(label, slot, moved) {
  // Move on at once: the next scan may come before the station has answered this one.
  const free = slotsAfter(slot).filter((each) => each.status.state !== "TESTING");
  const next = free.find((each) => Boolean(each.closed) === Boolean(slotNamed(slot).closed)) ?? free[0];
  if (next && slot === chosen) choose(next.name);
  const why = await post("/api/scan", { slot, unit: label, moved });
  if (!why) return;
  if (why.lastSlot && !move) {
    move = { id: `move ${performance.now()}`, label, unit: why.unit, from: why.lastSlot, to: slot };
  } else {
    refuse(`${shown(label)} was not started. ${why.message}`, why.onHold ? why.unit : "");
  }
  choose(slot);
}

// The operator has said which slot holds the unit in question, or none.
function place(slot) {
  const label = move.label;
  move = null;
  refuse("");
  if (slot) start(label, slot, true);
}

async function answer(word, prompt) {
  if (asking?.prompt.id !== prompt || $(word).disabled || $(word).hidden) return;
  allowAnswers(false);
  $("unit").focus();
  if (move) return place({ yes: move.from, no: move.to }[word]);
  const why = await post("/api/answer", { slot: asking.name, prompt, answer: word });
  if (why) allowAnswers(true);
  refuse(why?.message ?? "");
}

async function setShift(name, value) {
  view[name] = value;
  const why = await post("/api/shift", { [name]: value });
  if (why) {
    refuse(why.message);
    view = await (await fetch("/api/state")).json();
  }
  draw();
}

function remind() {
  clearTimeout(forgotten);
  forgotten = setTimeout(() => $("unit").focus(), FORGOTTEN_MS);
}

// Only a touch puts the focus in the lot or the operator. A scan that follows typing there, or
// that is a GS1 label or a command, still goes to the scan field.
function onShiftKey(event, field) {
  remind();
  if (endsScan(event)) {
    const run = field.value.slice(typing.from);
    const fast = run.length >= 3 && (typing.lastAt - typing.startedAt) / run.length < SCANNED_KEY_MS;
    const isScan = (typing.from > 0 && fast) || /\x1d.|^(slot|lot|operator):/i.test(unprefixed(run));
    if (isScan) field.value = field.value.slice(0, typing.from) || view[field.id];
    $("unit").focus();
    if (isScan) scanned(run);
  } else if (event.key === "Escape") {
    field.value = view[field.id];
    $("unit").focus();
  } else if (isSeparator(event)) {
    insertSeparator(field);
  } else {
    if (event.timeStamp - typing.lastAt > PAUSE_MS) typing = { from: field.selectionStart, startedAt: event.timeStamp };
    typing.lastAt = event.timeStamp;
    return;
  }
  event.preventDefault();
}

function onKey(event) {
  if (MODIFIERS.includes(event.key)) return;
  const { inScan, afterEnd, alone } = keys.press(event);
  if (SHIFT_FIELDS.includes(event.target.id)) return onShiftKey(event, event.target);
  const field = $("unit");
  const text = field.value;
  if (endsScan(event)) {
    field.value = "";
    scanned(text);
  } else if (text !== "" && isSeparator(event)) {
    insertSeparator(field);
  } else if (event.key in ANSWER_KEYS) {
    const prompt = asking?.prompt.id;
    if (text === "" && prompt) alone(() => answer(ANSWER_KEYS[event.key], prompt));
  } else if (event.key === "Escape") {
    field.value = "";
    alone(() => (move ? place(null) : refuse("")));
  } else if (event.key in MOVES && text === "" && view.slots.length > 0) {
    // Some scanners end with this key.
    if (!(event.key === "ArrowDown" && afterEnd)) step(MOVES[event.key]);
  } else if (!isSeparator(event) && !(inScan && text !== "" && isBrowserKey(event))) {
    // Wherever the focus was left, a scan lands in the scan field and its Enter presses nothing.
    if (event.key.length === 1) field.focus();
    return;
  }
  field.focus();
  event.preventDefault();
}

// Keys that would reload the page or open a dialog in mid-scan. Editing keys are left alone.
const isBrowserKey = (event) => /^F\d+$/.test(event.key) || (isControl(event) && !/^[acvxz]$/i.test(event.key));

function step(direction) {
  const others = slotsAfter(chosen);
  attend((direction > 0 ? others[0] : others.at(-2) ?? others[0]).name);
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
  const slot = event.target.closest(".slot")?.dataset.slot;
  if (slot && !move) attend(slot);
  $("unit").focus();
});
for (const word of Object.values(ANSWER_KEYS)) $(word).addEventListener("click", () => answer(word, asking?.prompt.id));
for (const name of SHIFT_FIELDS) {
  $(name).addEventListener("focus", () => {
    $(name).select();
    typing = { from: 0, startedAt: 0, lastAt: -Infinity };
    remind();
  });
  $(name).addEventListener("blur", () => {
    clearTimeout(forgotten);
    $(name).value = unprefixed($(name).value);
    if ($(name).value !== view[name]) setShift(name, $(name).value);
  });
}
follow();
