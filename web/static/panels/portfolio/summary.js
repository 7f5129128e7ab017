// The net position and each family's, with a chart of the one that is picked.

import {
  Amount, Chart, Choices, classes, dollars, familyName, go, here, html, inLineOrder, isZero, labelAxis, periodName,
  shortDay, shortMonth, useData,
} from "../../kit.js";

const SPANS = [
  ["day", "Day"],
  ["month", "Month"],
];
const AXES = {
  day: [(step) => step.label, (step) => `HE ${step.label}`],
  month: [(step) => String(Number(step.label.slice(8))), (step) => shortDay(step.label)],
};

/** A family's amount among totals, or with no family the net. Null if there is no line at all. */
const amountOf = (totals, family) =>
  family ? totals.families[family] : Object.keys(totals.families).length ? totals.net : null;

export function Summary(scene) {
  const { periods, span, family, account } = scene;
  const { data: portfolio } = useData("portfolio", { day: periods.day, span, ...account, limit: 1 });
  const { data: timeline } = useData("portfolio/timeline", { day: periods.day, span, ...account });
  if (!portfolio || !timeline) return null;
  const { steps } = timeline;
  const families = inLineOrder(Object.keys(portfolio.month.families));
  const many = families.length > 6;
  const tile = (name) => html`<${Family} key=${name} ...${scene} name=${name} portfolio=${portfolio} steps=${steps} />`;
  return html`<div class="summary">
    <section class="card net" aria-label="Net position">
      <header>
        <div>
          <h2>Net position</h2>
          <${Figures} ...${scene} portfolio=${portfolio} />
        </div>
        <${Choices} label="Span" name="span" current=${span} options=${SPANS} clears=${["sort", "order"]} />
      </header>
      <${Timeline} ...${timeline} family=${family} height=${many ? 180 : 128} />
    </section>
    <div class=${classes("families", many && "many")}>${families.map(tile)}</div>
  </div>`;
}

/** The amount of the span on show comes first and large. */
function Figures({ portfolio, name, periods, span, account }) {
  const entry = (which) =>
    html`<div class=${classes(which === span && "major")}>
      <dt>${which === "day" ? shortDay(periods.day) : (name ? shortMonth : periodName)(periods.month)}</dt>
      <dd>
        <${Amount}
          of=${amountOf(portfolio[which], name)}
          sign="$"
          explains=${{ ...account, line: name, period: periods[which] }}
        />
      </dd>
    </div>`;
  return html`<dl class="figures">${(span === "day" ? ["day", "month"] : ["month", "day"]).map(entry)}</dl>`;
}

function Family({ steps, ...scene }) {
  const { name, family } = scene;
  const picked = name === family;
  const link = here({ family: picked ? null : name, sort: null, order: null, offset: null });
  return html`<section class=${classes("card family", picked && "picked")} aria-label=${familyName(name)}>
    <h2><a href=${link} aria-current=${picked ? "true" : null}>${familyName(name)}</a></h2>
    <${Figures} ...${scene} />
    <${Sparks} values=${steps.map((step) => Number(step.families[name]?.amount ?? 0))} />
  </section>`;
}

/** The shape of a family's timeline. Picking the family draws it in full. */
function Sparks({ values }) {
  const [least, most] = [Math.min(0, ...values), Math.max(0, ...values)];
  if (least === most) return null;
  const bar = (value, place) =>
    html`<rect
      class=${value < 0 ? "charge" : "paid"}
      x=${place + 0.15}
      width="0.7"
      y=${(most - Math.max(value, 0)) / (most - least)}
      height=${Math.abs(value) / (most - least)}
    />`;
  return html`<svg class="sparks" viewBox="0 0 ${values.length} 1" preserveAspectRatio="none" aria-hidden="true">
    ${values.map(bar)}
  </svg>`;
}

function Timeline({ steps, undivided, family, height }) {
  const byDay = steps[0].label.includes("-");
  const label = `${family ? familyName(family) : "Net"} by ${byDay ? "day" : "hour"}`;
  const of = (step) => amountOf(step, family)?.amount;
  const rest = of(undivided);
  const apart =
    rest &&
    !isZero(rest) &&
    html`<p class="note">${dollars(rest)} is not divided by ${byDay ? "day" : "hour"}, and is in no bar.</p>`;
  if (steps.every((step) => isZero(of(step) ?? "0")))
    return html`<div class="blank">${apart || html`<p class="note">Nothing to draw.</p>`}</div>`;
  const onPick = byDay ? (step) => go(here({ day: step.label, span: null, offset: null })) : null;
  return html`<${Chart}
      label=${label}
      height=${height}
      axis=${labelAxis(steps, ...AXES[byDay ? "month" : "day"])}
      onPick=${onPick}
      series=${[{ label, color: "accent", bars: true, of, text: dollars }]}
    />${apart}`;
}
