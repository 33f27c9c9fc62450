// A failure's chart, a step at a time, with the diagram following.

// showFailure shows a view at a step, or whole if the step is not one of its own.
function showFailure(view, wanted) {
  if (!view.dataset.frames) return stage.show(view.dataset.side);
  const frames = JSON.parse(view.dataset.frames), last = frames.length - 1, svg = $("svg:not(.actors)", view);
  const step = /^\d+$/.test(wanted) && +wanted <= last ? +wanted : -1, frame = frames[step];
  $(".band", svg)?.remove();
  for (const group of $$(".step", svg)) group.classList.toggle("ahead", step >= 0 && +group.dataset.step > step);
  for (const button of $$("[data-move]", view)) {
    const to = step < 0 && button.dataset.move === "1" ? Math.min(1, last) : step + +button.dataset.move;
    button.setAttribute("aria-disabled", to < 0 || to > last);
    button.onclick = () => to >= 0 && to <= last && location.replace(`#${view.id}/${to}`);
  }
  $(".position", view).textContent = frame ? `Step ${step} of ${last}` : `${last} step${last === 1 ? "" : "s"}`;
  $(".now", view).replaceChildren(frame ? frame.Text : "Step through it with the buttons or the arrow keys.");
  const places = [...new Map(frames.slice(0, Math.max(step, 0) + 1).flatMap(f => f.Moves || []).map(p => [p.Actor + "/" + p.Machine, p])).values()];
  if (!frame) return stage.show(view.dataset.side, { places, machine: frames[1]?.Fired?.[0].Machine });
  $(".now", view).append(...citing(frame.Fired || (frame.Ignored ? [{ Clause: frame.Ignored }] : []), view.dataset.side === "new"));
  stage.follow(view.dataset.side, places, [...new Set(places.map(p => p.Actor))][frame.Actor], frame.Fired || []);
  const group = $(`[data-step="${step}"]`, svg), { y, height } = group.getBBox();
  const band = shape("rect", { class: "band", x: 3, y: y - 3, width: svg.viewBox.baseVal.width - 6, height: height + 6, rx: 5 });
  group.before(band);
  $$("svg.actors text", view)[frame.Actor]?.scrollIntoView({ block: "nearest", inline: "center" });
  const pane = svg.parentNode, left = pane.scrollLeft;
  band.scrollIntoView({ block: "nearest" });
  pane.scrollLeft = left;
}

// citing words the clauses of some firings, each with the branches that it took.
function citing(fired, linked) {
  return fired.flatMap(({ Clause, Arms }, i) =>
    [i ? ", " : ", by ", linked ? element("a", { href: fragment("clause", Clause) }, Clause) : Clause, Arms ? ` (${Arms})` : ""]);
}
