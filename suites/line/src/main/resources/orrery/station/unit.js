// The history's pages: reads a GS1 label in the look-up field, and records a disposition.
"use strict";

const lookUp = document.querySelector("nav input");
lookUp.addEventListener("keydown", (event) => {
  if (!isSeparator(event)) return;
  insertSeparator(lookUp);
  event.preventDefault();
});

const form = document.getElementById("disposition");
// Enter, as at the end of a scan, must decide nothing.
form?.addEventListener("submit", (event) => event.preventDefault());
form?.addEventListener("click", async (event) => {
  const action = event.target.closest("button")?.value;
  if (!action || !form.reportValidity()) return;
  const problem = form.querySelector("output");
  try {
    const reply = await fetch("/api/disposition", {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ ...Object.fromEntries(new FormData(form)), action }),
    });
    if (reply.ok) location.reload();
    else problem.textContent = await reply.text();
  } catch {
    problem.textContent = "The station does not answer.";
  }
});
