import { acceptCompletion, autocompletion, closeBrackets, closeCompletion } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { keywordCompletionSource } from '@codemirror/lang-sql';
import { bracketMatching, syntaxHighlighting } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import type { Extension } from '@codemirror/state';
import { EditorView, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import type { Catalog } from '../api/catalog.ts';
import type { ApiError } from '../api/rest.ts';
import { completeFromCatalog } from './completion.ts';
import { sparkSql } from './sql-text.ts';

const DRAFT = 'firesteel.draft';

export type Submission = Readonly<{ sql: string; underline(error: ApiError): void }>;

/** The SQL editor. Its text outlives a reload. */
export class Editor {
  catalog: Catalog = { tables: [], functions: [] };
  onRun = (): void => {};
  readonly #view = new EditorView({ doc: sessionStorage.getItem(DRAFT) ?? '', extensions: this.#extensions() });
  /** The last text that the console put here. */
  #given = '';

  readonly mount = (parent: HTMLElement | null): void => {
    parent?.append(this.#view.dom);
    this.#view.focus();
  };

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** Whether nothing has been put in the editor, by the user or the console. */
  get isNew(): boolean {
    return this.text === '' && sessionStorage.getItem(DRAFT) === null;
  }

  get isEdited(): boolean {
    return this.text.trim() !== '' && this.text !== this.#given;
  }

  replace(sql: string): void {
    const { state } = this.#view;
    const insert = state.toText(sql);
    this.#given = sql;
    this.#view.dispatch({ changes: { from: 0, to: state.doc.length, insert }, selection: { anchor: insert.length } });
    this.#view.focus();
  }

  insert(text: string): void {
    this.#view.dispatch(this.#view.state.replaceSelection(text));
    this.#view.focus();
  }

  /** The selection, or else the whole text. */
  submit(): Submission {
    const view = this.#view;
    closeCompletion(view);
    view.dispatch(setDiagnostics(view.state, []));
    const { doc, selection } = view.state;
    const { from, to } = selection.main.empty ? { from: 0, to: doc.length } : selection.main;
    const sql = doc.sliceString(from, to);
    return {
      sql,
      underline({ position, message }) {
        if (position === undefined || !view.state.doc.eq(doc)) return;
        const [start, end] = tokenAt(sql, position);
        const marked = setDiagnostics(view.state, [{ from: from + start, to: from + end, severity: 'error', message }]);
        view.dispatch(marked, { effects: EditorView.scrollIntoView(from + start) });
      },
    };
  }

  #extensions(): Extension {
    const run = (): boolean => {
      this.onRun();
      return true;
    };
    return [
      // CodeMirror writes a style sheet of its own, which the page's policy lets in by this nonce.
      EditorView.cspNonce.of(document.querySelector<HTMLElement>('link[nonce]')?.nonce ?? ''),
      EditorView.contentAttributes.of({ 'aria-label': 'SQL' }),
      EditorView.updateListener.of(({ docChanged }) => {
        if (docChanged) saveDraft(this.text);
      }),
      keymap.of([{ key: 'Mod-Enter', run }, { key: 'Tab', run: acceptCompletion }, ...defaultKeymap, ...historyKeymap]),
      autocompletion({
        icons: false,
        override: [(context) => completeFromCatalog(context, this.catalog), keywordCompletionSource(sparkSql, true)],
      }),
      placeholder('Write Spark SQL here, or drop a file on the page to query it.'),
      sparkSql,
      syntaxHighlighting(classHighlighter),
      EditorView.lineWrapping,
      lineNumbers(),
      history(),
      bracketMatching(),
      closeBrackets(),
    ];
  }
}

function saveDraft(text: string): void {
  try {
    sessionStorage.setItem(DRAFT, text);
  } catch {
    // It is too long for the browser's storage, and an older draft would mislead.
    sessionStorage.removeItem(DRAFT);
  }
}

/** The range of the token at a position in characters from 1, or of the last token if the text ends there. */
function tokenAt(sql: string, position: number): [number, number] {
  const start = [...sql].slice(0, position - 1).join('').length;
  const token = /^\s*(?:(?:`[^`]*`|[\p{L}\p{N}_.])+|'[^']*'|\S)/u.exec(sql.slice(start));
  if (token) return [start, start + token[0].length];
  const written = sql.trimEnd();
  return [written.split('').findLastIndex((character) => /\s/.test(character)) + 1, written.length];
}
