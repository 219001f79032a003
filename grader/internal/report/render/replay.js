"use strict";
const byId = id => document.getElementById(id);
const steps = JSON.parse(byId("steps").textContent);
const pictures = document.querySelectorAll("template");
let at = 0;

// Each step learns the one before it in its own call, and the line that made that call.
const latest = [];
for (const step of steps) {
  step.previous = step.Event === "call" ? null : latest[step.Depth];
  step.caller = step.previous ? step.previous.caller : latest[step.Depth - 1];
  latest[step.Depth] = step;
}

function add(parent, tag, text) {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text ?? "";
  return element;
}

function showFrame(step, innermost) {
  add(byId("frames"), "h2", innermost ? step.Func : `${step.Func}, waiting at line ${step.Line}`);
  const table = add(byId("frames"), "table");
  const returned = step.Returns.map(v => ({...v, Name: "returns", isNew: true}));
  for (const v of [...step.Vars, ...returned]) {
    const row = add(table, "tr");
    const same = step.previous?.Vars.some(old => old.Name === v.Name && old.Value === v.Value);
    row.classList.toggle("changed", innermost && (v.isNew || !same));
    add(row, "th", v.Name);
    const cell = add(row, "td", v.Value);
    if (innermost) {
      const drawn = add(cell, "div");
      drawn.className = "pictures";
      drawn.append(...v.Pictures.map(i => pictures[i].content.cloneNode(true)));
    }
  }
}

function showSource(step) {
  for (const line of document.querySelectorAll("li.now, li.before")) line.className = "";
  for (const file of byId("source").children) {
    file.hidden = file.dataset.file !== step.File;
    if (file.hidden) continue;
    const lines = file.querySelectorAll("li"), now = lines[step.Line - 1], pane = byId("source");
    if (step.previous) lines[step.previous.Line - 1].className = "before";
    now.className = "now";
    const below = now.offsetTop - pane.scrollTop;
    if (below < 40 || below > pane.clientHeight - 60) pane.scrollTop = now.offsetTop - pane.clientHeight / 3;
  }
}

function go(to) {
  at = Math.max(0, Math.min(steps.length - 1, to));
  const step = steps[at];
  byId("slider").value = at;
  byId("count").textContent = `step ${at + 1} of ${steps.length}`;
  byId("status").textContent = {
    call: `${step.Func} is called.`,
    line: `Line ${step.Line} is about to run.`,
    turn: `The loop at line ${step.Line} comes to its head.`,
    return: `${step.Func} returns.`,
    panic: `${step.Func} is ended by a panic at line ${step.Line}.`,
  }[step.Event];
  showSource(step);
  byId("frames").replaceChildren();
  for (let frame = step, n = 0; frame && n < 12; frame = frame.caller, n++) showFrame(frame, n === 0);
}

function over(direction) {
  let to = at + direction;
  while (steps[to]?.Depth > steps[at].Depth) to += direction;
  go(to);
}

const moves = {
  ArrowRight: () => go(at + 1), ArrowLeft: () => go(at - 1), ArrowDown: () => over(1), ArrowUp: () => over(-1),
  Home: () => go(0), End: () => go(steps.length - 1),
};
document.addEventListener("keydown", event => {
  if (moves[event.key] && !event.altKey && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    moves[event.key]();
  }
});
for (const [id, key] of [["first", "Home"], ["back", "ArrowLeft"], ["forward", "ArrowRight"], ["last", "End"]]) {
  byId(id).addEventListener("click", moves[key]);
}
byId("slider").max = steps.length - 1;
byId("slider").addEventListener("input", event => go(Number(event.target.value)));
go(0);
