import { html as template } from 'hono/html';
import type { HtmlEscapedString } from 'hono/utils/html';

export type Html = HtmlEscapedString;
type Content = Html | string | number | false | undefined | readonly Content[];

/** A template that escapes every value but other templates. It takes no promise, so it returns none. */
export function html(strings: TemplateStringsArray, ...values: Content[]): Html {
  return template(strings, ...values) as Html;
}

/** A titled part of the page, left out when it has nothing to say. */
export function part(title: string, blocks: readonly Html[], introduction?: string): Html | false {
  return (
    blocks.length > 0 &&
    html`<section>
      <h2>${title}</h2>
      ${introduction && html`<p class="quiet">${introduction}</p>`}${blocks}
    </section>`
  );
}

export function list(items: readonly Content[]): Html[] {
  return items.length > 0
    ? [
        html`<ul>
          ${items.map((item) => html`<li>${item}</li>`)}
        </ul>`,
      ]
    : [];
}

export function grid(kind: string, header: readonly string[], rows: readonly Html[]): Html {
  return html`<table class="${kind}">
    <thead>
      <tr>
        ${header.map((name) => html`<th scope="col">${name}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows}
    </tbody>
  </table>`;
}

export function row(...cells: Content[]): Html {
  return html`<tr>
    ${cells.map((cell) => html`<td>${cell}</td>`)}
  </tr>`;
}
