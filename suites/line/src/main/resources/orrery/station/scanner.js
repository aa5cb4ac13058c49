// Tells a scanner's keys from an operator's. A scanner types into whatever has the focus, and may
// send function keys, control characters, Enter and Tab as parts of a label.
"use strict";

const SEPARATOR = "\x1d";
// A key that comes this close to another is part of a scan.
const SCAN_GAP_MS = 150;
const MODIFIERS = ["Shift", "Control", "Alt", "AltGraph", "Meta", "CapsLock", "NumLock"];

// A scanner may start with an AIM symbology identifier, such as ]C0, which is no part of the label.
const unprefixed = (text) => text.replace(/^\][a-z][0-9a-z]/i, "").trim();

// AltGr, which types letters on many layouts, shows as Ctrl and Alt together.
const isControl = (event) => event.ctrlKey && !event.altKey;

// The ways in which a scanner sends the GS1 separator.
function isSeparator(event) {
  const bracket = event.key === "]" || event.code === "BracketRight";
  return event.key === "F8" || event.key === SEPARATOR || (isControl(event) && bracket);
}

// Ctrl+M and Ctrl+J are a carriage return and a line feed.
function endsScan(event) {
  return ["Enter", "Tab"].includes(event.key) || (isControl(event) && /^[mj]$/i.test(event.key));
}

function insertSeparator(field) {
  field.setRangeText(SEPARATOR, field.selectionStart, field.selectionEnd, "end");
}

// Keeps time of the keys. alone(action) acts only if no other key comes just before or after.
function keyClock() {
  let last = -Infinity;
  let ended = false;
  let waiting = 0;
  return {
    press(event) {
      const inScan = event.timeStamp - last < SCAN_GAP_MS;
      const afterEnd = inScan && ended;
      last = event.timeStamp;
      ended = endsScan(event);
      clearTimeout(waiting);
      const alone = (action) => {
        if (!inScan && !event.repeat) waiting = setTimeout(action, SCAN_GAP_MS);
      };
      return { inScan, afterEnd, alone };
    },
  };
}
