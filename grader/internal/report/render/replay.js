// This script lets a student step through the run on replay.html. It reads the steps from
// the page, as JSON in the form of pageStep. It inserts a student's text only as text, never as HTML.
"use strict";

// maxFrames is the number of calls whose variables are shown, counting from the innermost.
const maxFrames = 12;

const byId = id => document.getElementById(id);
const steps = JSON.parse(byId("steps").textContent);
const pictureTemplates = document.querySelectorAll("template");

// currentIndex is the index of the step that is shown.
let currentIndex = 0;

// linkSteps gives each step two properties: "previous" is the step before it in the same
// call, and "caller" is the step that made that call. Either may be missing.
function linkSteps() {
  const latestAtDepth = [];
  for (const step of steps) {
    step.previous = step.Event === "call" ? null : latestAtDepth[step.Depth];
    step.caller = step.previous ? step.previous.caller : latestAtDepth[step.Depth - 1];
    latestAtDepth[step.Depth] = step;
  }
}

// appendElement adds an element that holds text to the end of parent, and returns the element.
function appendElement(parent, tag, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
}

// appendFrame adds a heading and an empty table of variables to the page, and returns the table.
function appendFrame(heading) {
  appendElement(byId("frames"), "h2", heading);
  return appendElement(byId("frames"), "table");
}

// appendRow adds a row with a name and a value to a table of variables, and returns the row.
function appendRow(table, name, value) {
  const row = appendElement(table, "tr");
  appendElement(row, "th", name);
  appendElement(row, "td", value);
  return row;
}

// appendRowWithPictures is like appendRow, but also draws the variable's pictures below its value.
function appendRowWithPictures(table, name, variable) {
  const row = appendRow(table, name, variable.Value);
  const pictures = appendElement(row.lastChild, "div");
  pictures.className = "pictures";
  pictures.append(...variable.Pictures.map(index => pictureTemplates[index].content.cloneNode(true)));
  return row;
}

// showCurrentFrame shows the variables and results of the call that is running at a step.
// It highlights the results, and the variables that changed since the previous step.
function showCurrentFrame(step) {
  const table = appendFrame(step.Func);
  for (const variable of step.Vars) {
    const unchanged = step.previous?.Vars.some(old => old.Name === variable.Name && old.Value === variable.Value);
    appendRowWithPictures(table, variable.Name, variable).classList.toggle("changed", !unchanged);
  }
  for (const result of step.Returns) {
    appendRowWithPictures(table, "returns", result).classList.add("changed");
  }
}

// showWaitingFrame shows the variables of a call that is waiting, at a step, for another call to return.
function showWaitingFrame(step) {
  const table = appendFrame(`${step.Func}, waiting at line ${step.Line}`);
  for (const variable of step.Vars) appendRow(table, variable.Name, variable.Value);
  for (const result of step.Returns) appendRow(table, "returns", result.Value);
}

// showFrames shows the variables of the calls that are in progress at a step, innermost first.
function showFrames(step) {
  byId("frames").replaceChildren();
  showCurrentFrame(step);
  let caller = step.caller;
  for (let shown = 1; caller && shown < maxFrames; shown++) {
    showWaitingFrame(caller);
    caller = caller.caller;
  }
}

// scrollToLine scrolls the source if a line is outside the view or close to its top or bottom.
function scrollToLine(line) {
  const pane = byId("source");
  const distanceFromTop = line.offsetTop - pane.scrollTop;
  if (distanceFromTop < 40 || distanceFromTop > pane.clientHeight - 60) {
    pane.scrollTop = line.offsetTop - pane.clientHeight / 3;
  }
}

// showSource shows only the file of a step, and highlights the step's line and the line that ran before it.
function showSource(step) {
  for (const line of document.querySelectorAll("li.current, li.previous")) line.className = "";
  for (const file of byId("source").children) {
    file.hidden = file.dataset.file !== step.File;
    if (file.hidden) continue;
    const lines = file.querySelectorAll("li");
    if (step.previous) lines[step.previous.Line - 1].className = "previous";
    lines[step.Line - 1].className = "current";
    scrollToLine(lines[step.Line - 1]);
  }
}

// describe returns a sentence that says what happens at a step.
function describe(step) {
  return {
    call: `${step.Func} is called.`,
    line: `Line ${step.Line} is about to run.`,
    turn: `The run is at the top of the loop on line ${step.Line}.`,
    return: `${step.Func} returns.`,
    panic: `${step.Func} is ended by a panic at line ${step.Line}.`,
  }[step.Event];
}

// showStep shows the step with an index, or the first or last step if the index is out of range.
function showStep(index) {
  currentIndex = Math.max(0, Math.min(steps.length - 1, index));
  const step = steps[currentIndex];
  byId("slider").value = currentIndex;
  byId("count").textContent = `step ${currentIndex + 1} of ${steps.length}`;
  byId("status").textContent = describe(step);
  showSource(step);
  showFrames(step);
}

// stepOver moves one step forward (direction 1) or back (direction -1), skipping the steps of deeper calls.
function stepOver(direction) {
  let index = currentIndex + direction;
  while (steps[index]?.Depth > steps[currentIndex].Depth) index += direction;
  showStep(index);
}

// keyActions maps the name of a key to what the key does.
const keyActions = {
  ArrowRight: () => showStep(currentIndex + 1),
  ArrowLeft: () => showStep(currentIndex - 1),
  ArrowDown: () => stepOver(1),
  ArrowUp: () => stepOver(-1),
  Home: () => showStep(0),
  End: () => showStep(steps.length - 1),
};

// connectControls makes the keys, the buttons and the slider move through the steps.
function connectControls() {
  document.addEventListener("keydown", event => {
    const hasModifier = event.altKey || event.ctrlKey || event.metaKey;
    if (keyActions[event.key] && !hasModifier) {
      event.preventDefault();
      keyActions[event.key]();
    }
  });
  byId("first").addEventListener("click", keyActions.Home);
  byId("back").addEventListener("click", keyActions.ArrowLeft);
  byId("forward").addEventListener("click", keyActions.ArrowRight);
  byId("last").addEventListener("click", keyActions.End);
  byId("slider").max = steps.length - 1;
  byId("slider").addEventListener("input", event => showStep(Number(event.target.value)));
}

linkSteps();
connectControls();
showStep(0);
