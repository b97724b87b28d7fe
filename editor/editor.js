/*! Built from editor/editor.js, with CodeMirror, Lezer and their dependencies:

MIT License

Copyright (C) 2018-2021 by Marijn Haverbeke and others

Permission is hereby granted, free of charge, to any person obtaining a copy
of this software and associated documentation files (the "Software"), to deal
in the Software without restriction, including without limitation the rights
to use, copy, modify, merge, publish, distribute, sublicense, and/or sell
copies of the Software, and to permit persons to whom the Software is
furnished to do so, subject to the following conditions:

The above copyright notice and this permission notice shall be included in
all copies or substantial portions of the Software.

THE SOFTWARE IS PROVIDED "AS IS", WITHOUT WARRANTY OF ANY KIND, EXPRESS OR
IMPLIED, INCLUDING BUT NOT LIMITED TO THE WARRANTIES OF MERCHANTABILITY,
FITNESS FOR A PARTICULAR PURPOSE AND NONINFRINGEMENT. IN NO EVENT SHALL THE
AUTHORS OR COPYRIGHT HOLDERS BE LIABLE FOR ANY CLAIM, DAMAGES OR OTHER
LIABILITY, WHETHER IN AN ACTION OF CONTRACT, TORT OR OTHERWISE, ARISING FROM,
OUT OF OR IN CONNECTION WITH THE SOFTWARE OR THE USE OR OTHER DEALINGS IN
THE SOFTWARE.
*/

import { autocompletion, closeBrackets } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { HighlightStyle, StreamLanguage, bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { sparql } from "@codemirror/legacy-modes/mode/sparql";
import { EditorView, hoverTooltip, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";

import { offerCharts } from "./chart.js";

const area = document.getElementById("query");
const ask = async (parameters) => (await fetch(`${area.dataset.endpoint}?${parameters}`)).json();
const terms = ask("terms");

// IFLA's IRIs are opaque, so they are completed by their labels. The commonest come first.
async function completeTerm(context) {
  const typed = context.matchBefore(/[?$#"<]?[\p{L}\d:_]{2,}/u);
  if (!typed || /^[?$#"<]/.test(typed.text)) return null;
  const options = (await terms).map(({ term, label, uses }) => {
    const isTyped = typed.text.includes(":") || term.startsWith("wemi:");
    const detail = [uses?.toLocaleString(), isTyped ? label : term].filter(Boolean).join(" · ");
    return { label: isTyped ? term : label, detail, apply: term, boost: 10 * Math.log10(uses ?? 1) };
  });
  return { from: typed.from, options };
}

// After "person:", "work:" and the like, words of a name find the entity.
async function completeEntity(context) {
  const typed = context.matchBefore(/\b[a-z_]+:\p{L}[\p{L}\d ,'-]+/u);
  if (!typed) return null;
  const [kind, name] = typed.text.split(":");
  const found = await ask(new URLSearchParams({ entities: kind, name }));
  const options = found.map(({ term, label }) => ({ label, detail: term, apply: term }));
  return { from: typed.from, options, filter: false };
}

async function explain(view, position) {
  const line = view.state.doc.lineAt(position);
  const at = position - line.from;
  const name = [...line.text.matchAll(/\w+:\w+/g)].find((it) => it.index <= at && at <= it.index + it[0].length);
  const known = name && (await terms).find(({ term }) => term === name[0]);
  if (!known) return null;
  const dom = Object.assign(document.createElement("p"), { textContent: known.label });
  return { pos: line.from + name.index, create: () => ({ dom }) };
}

const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.standard(tags.variableName)], color: "var(--plum)" },
  { tag: tags.atom, color: "var(--accent)" },
  { tag: tags.string, color: "var(--green)" },
  { tag: tags.comment, color: "var(--soft)" },
]);

const theme = EditorView.theme({
  "&": { border: "1px solid var(--soft)", fontSize: ".875rem" },
  "&.cm-focused": { outline: "3px solid var(--accent)" },
  ".cm-scroller": { fontFamily: "var(--mono)" },
  ".cm-content": { minHeight: "17rem", caretColor: "var(--ink)" },
  ".cm-gutters": { background: "none", color: "var(--soft)", border: "none" },
  ".cm-tooltip": { background: "var(--panel)", border: "1px solid var(--line)", padding: "0 .4rem" },
});

const run = () => (area.form.requestSubmit(), true);
const view = new EditorView({
  doc: area.value,
  extensions: [
    keymap.of([{ key: "Mod-Enter", run }, { key: "Ctrl-Enter", run }, ...defaultKeymap, ...historyKeymap]),
    StreamLanguage.define(sparql),
    syntaxHighlighting(colours),
    autocompletion({ override: [completeTerm, completeEntity], icons: false }),
    hoverTooltip(explain),
    [history(), lineNumbers(), bracketMatching(), closeBrackets(), theme, EditorView.lineWrapping],
    EditorView.contentAttributes.of({ "aria-label": area.labels[0].textContent }),
    EditorView.updateListener.of((update) => (area.value = update.state.doc.toString())),
  ],
});
area.after(view.dom);
area.hidden = true;

const charts = document.getElementById("charts");
if (charts) offerCharts(charts, document.querySelector("#answer table"));
