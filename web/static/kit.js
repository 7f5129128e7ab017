// All that a view or a panel is built from, to be imported from one place.

export * from "./core/address.js";
export * from "./core/api.js";
export * from "./core/data.js";
export * from "./core/format.js";
export * from "./core/html.js";
export * from "./core/lines.js";
export * from "./core/store.js";
export * from "./core/stream.js";
export * from "./core/time.js";
export * from "./parts/amount.js";
export * from "./parts/axes.js";
export * from "./parts/cards.js";
export * from "./parts/chart.js";
export * from "./parts/columns.js";
export * from "./parts/controls.js";
export * from "./parts/forms.js";
export * from "./parts/measure.js";
export * from "./parts/table.js";
