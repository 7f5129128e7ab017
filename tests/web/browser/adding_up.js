// Opens every amount on the page that is not among `seen`, and returns what was wrong with each explanation.
async (seen) => {
  const pause = () => new Promise((resume) => setTimeout(resume, 5));
  async function until(find) {
    for (const began = Date.now(); !find(); await pause())
      if (Date.now() - began > 60_000) throw new Error(`${location.href}: never ${find}`);
    return find();
  }
  const all = (within, selector) => [...within.querySelectorAll(selector)];
  const millionths = (element) => {
    const [whole, fraction = ""] = element.textContent.replace("−", "-").replace(/[$,\s]|–/g, "").split(".");
    return BigInt(whole + fraction.padEnd(6, "0"));
  };
  const added = (elements) => elements.reduce((sum, element) => sum + millionths(element), 0n);

  function* sums(panel) {
    const opening = panel.querySelector(".verdict .amount");
    const top = panel.querySelector("[aria-label=Working] > .step > .line b, .totals .amount");
    yield ["the working", opening, top ? [top] : []];
    for (const parts of all(panel, ".parts"))
      yield ["parts", parts.closest("details").querySelector("b"), all(parts, ":scope > .step > .line b")];
    for (const table of all(panel, "table:has(tfoot)")) {
      for (const [index, cell] of [...table.tFoot.rows[0].cells].entries())
        if (/\d/.test(cell.textContent)) yield ["a column", cell, all(table, `tbody td:nth-child(${index + 1})`)];
      const results = all(table, "tfoot .result");
      if (results.length) yield ["a table", table.closest("details").querySelector("b"), results];
    }
  }

  async function* faultsOf(link) {
    const answer = () => document.querySelector("dialog :is(.verdict, [role=alert])");
    const last = answer();
    link.click();
    const panel = (await until(() => answer() !== last && answer())).closest("dialog");
    const opening = panel.querySelector(".verdict .amount");
    if (!opening || millionths(opening) !== millionths(link)) yield `it opens with ${panel.textContent.slice(0, 200)}`;
    else if (!panel.querySelector(".why").textContent.endsWith(".")) yield "it does not say why";
    else {
      for (let closed; (closed = all(panel, "[aria-label=Working] details:not([open])")).length; ) {
        for (const one of closed) one.open = true;
        await until(() => closed.every((one) => one.querySelector(".inner")));
      }
      for (const [what, total, terms] of sums(panel))
        if (millionths(total) !== added(terms)) yield `${what} does not add up to ${total.textContent}`;
      const lines = [];
      for (let next; ; await until(() => !lines.includes(panel.querySelector(".totals + tbody .amount")))) {
        lines.push(...all(panel, ".totals + tbody .amount"));
        if (!(next = panel.querySelector(".pager button:last-child:enabled"))) break;
        next.click();
      }
      if (lines.length && added(lines) !== millionths(opening)) yield "its lines do not add up";
    }
  }

  const asked = (link) => new URL(link.href).searchParams.get("explain").split("&").sort().join("&");
  const found = {};
  for (const link of all(document, "main a.amount")) {
    const name = `${link.textContent.replace("$", "")} ${asked(link)}`;
    if (!seen.includes(name) && !(name in found)) found[name] = await Array.fromAsync(faultsOf(link));
  }
  return found;
};
