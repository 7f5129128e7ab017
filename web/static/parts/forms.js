// Controls that do something. Each is busy while its work runs, ignores a second press, and says what went wrong.

import { classes, html, useLayoutEffect, useRef, useState } from "../core/html.js";
import { store, useStore } from "../core/store.js";

const TOAST_MS = 6000;
const toasted = store(null);

/** A short message at the foot of the screen. */
export const toast = (text) => toasted.set({ text });

export function Toast() {
  const said = useStore(toasted);
  const element = useRef(null);
  useLayoutEffect(() => {
    if (!said) return;
    const popover = element.current;
    popover.togglePopover(false); // Shown anew, it comes above any open dialog.
    popover.togglePopover(true);
    const timer = setTimeout(() => popover.togglePopover(false), TOAST_MS);
    return () => clearTimeout(timer);
  }, [said]);
  return html`<div id="toast" role="status" popover="manual" ref=${element}>${said?.text}</div>`;
}

/** Gives `busy`, and a function that runs `work` unless it is running already. */
function useWork(work, onError) {
  const [busy, setBusy] = useState(false);
  const running = useRef(false);
  async function run(...given) {
    if (running.current) return;
    setBusy((running.current = true));
    try {
      await work(...given);
    } catch (error) {
      onError(error.message);
    } finally {
      setBusy((running.current = false));
    }
  }
  return [busy || null, run];
}

/** `onClick` may be async. Its class may be "primary", "quiet" or "link". */
export function Button({ onClick, children, ...attributes }) {
  const [busy, run] = useWork(onClick, toast);
  // The second click of a double-click may find another row's button under the pointer.
  const once = (event) => event.detail < 2 && run(event);
  return html`<button type="button" aria-busy=${busy} onClick=${once} ...${attributes}>${children}</button>`;
}

/**
 * `onSubmit(values, form)` gets the named fields as text, and may be async; what it throws is shown in the form.
 * `submit` labels the button, and `buttons` go before it. The class is "bar" for one line, or "form" for a column.
 */
export function Form({ onSubmit, submit, buttons, class: style = "bar", children, ...attributes }) {
  const [problem, setProblem] = useState("");
  const [busy, run] = useWork(onSubmit, setProblem);
  function send(event) {
    event.preventDefault();
    setProblem("");
    run(Object.fromEntries(new FormData(event.target)), event.target);
  }
  return html`<form class=${style} onSubmit=${send} ...${attributes}>
    ${children}
    <div class="buttons">${buttons}<button class="primary" aria-busy=${busy}>${submit}</button></div>
    ${problem && html`<p class="problem" role="alert">${problem}</p>`}
  </form>`;
}

/** A labelled input, or with `options` a list. Start it with `defaultValue`, so that live updates keep what is typed. */
export function Field({ label, options, ...attributes }) {
  const control = options ? html`<${Select} options=${options} ...${attributes} />` : html`<input ...${attributes} />`;
  return html`<label class=${classes("field", attributes.type === "checkbox" && "check")}>
    <span>${label}</span>${control}
  </label>`;
}

/** `options` are [value, label]. A `value` that is not among them is added, so that the list never shows another. */
export function Select({ options, value, defaultValue, ...attributes }) {
  const chosen = value ?? defaultValue;
  const listed = chosen === undefined || options.some(([one]) => one === chosen);
  const option = ([one, label]) =>
    html`<option key=${one} value=${one} defaultSelected=${one === defaultValue}>${label}</option>`;
  return html`<select value=${value} ...${attributes}>
    ${(listed ? options : [...options, [chosen, chosen]]).map(option)}
  </select>`;
}

/** A modal dialog, open for as long as it is drawn. `onClose` hears Esc, and must stop drawing it. */
export function Dialog({ title, onClose, class: style = "editor", children, ...attributes }) {
  const element = useRef(null);
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog.showModal();
    return () => dialog.close(); // Closing it, and not only removing it, gives the focus back.
  }, []);
  const closed = (event) => event.target.isConnected && onClose();
  return html`<dialog ref=${element} class=${style} aria-label=${title} onClose=${closed} ...${attributes}>
    ${children}
  </dialog>`;
}

/** A file under its path, so that two of one name can be told apart. */
const atPath = (file, path) => (path ? new File([file], path.replace(/^\//, "")) : file);

/** The files of a dropped file or folder, at any depth. A folder gives its entries a batch at a time. */
async function filesOf(entry) {
  if (entry.isFile) return [atPath(await new Promise((...settle) => entry.file(...settle)), entry.fullPath)];
  const [reader, files] = [entry.createReader(), []];
  for (let batch; (batch = await new Promise((...settle) => reader.readEntries(...settle))).length;)
    files.push(...(await Promise.all(batch.map(filesOf))).flat());
  return files;
}

/** A place to drop files on, or to choose them. With `folders` it opens those too. `onFiles(files)` may be async. */
export function FileDrop({ title, folders, onFiles, children }) {
  const [over, setOver] = useState(false);
  const [busy, take] = useWork(async (found) => (await found).length && onFiles(await found), toast);
  const [input, folder] = [useRef(null), useRef(null)];
  function drag(event) {
    event.preventDefault();
    setOver(event.type === "dragover");
    if (event.type !== "drop") return;
    const entries = [...event.dataTransfer.items].map((item) => item.webkitGetAsEntry()).filter(Boolean);
    const opens = folders && entries.some((entry) => entry.isDirectory);
    take(opens ? Promise.all(entries.map(filesOf)).then((lists) => lists.flat()) : [...event.dataTransfer.files]);
  }
  const chosen = ({ target }) =>
    take([...target.files].map((file) => atPath(file, file.webkitRelativePath))).then(() => (target.value = ""));
  return html`<div class=${classes("drop", over && "over")} onDragOver=${drag} onDragLeave=${drag} onDrop=${drag}>
    <h2>${title}</h2>
    <p class="note">${children}</p>
    <div class="bar">
      <button aria-busy=${busy} onClick=${() => input.current.click()}>Choose files</button>
      ${folders && html`<button onClick=${() => folder.current.click()}>Choose a folder</button>`}
    </div>
    ${folders && html`<input type="file" webkitdirectory hidden ref=${folder} onChange=${chosen} />`}
    <input type="file" multiple hidden ref=${input} onChange=${chosen} />
  </div>`;
}
