// Usage: npx tsx scripts/translation-template.ts > assets/translations/LOCALE.json
// Prints all the English text of the panel, the widget and the page, for a translator. See docs/install-widget.md.
import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import ts from 'typescript';
import manifest from '../widget-manifest.json';
import { APP_MESSAGES } from '../src/app/messages';
import { optionName, type ReadOptions } from '../src/formats/read-options';
import { MESSAGES } from '../src/panel/messages';
import { withoutFlags } from '../src/panel/text/flags';
import { SENTENCE_PREFIX, sentencesOf } from '../src/panel/text/sentences';
import { literal } from '../src/panel/text/table-messages';
import { SETTING_MESSAGES } from '../src/widget/setting/messages';

const SOURCE = join(__dirname, '../src');
const SPEAKS_TO_THE_ANALYST = /^(engine|reports|formats|services|pipeline|panel\/(map|save|work|config))\b.*\.ts$/;
/** Word lists, file writers, and reports that only the command line prints. */
const OTHER_TEXT = /\/(write\/|vocabulary|months|specs|comparison-text|tuning|tune\.)/;
/** The tables' words have keys of their own. */
const TABLE_PROPERTIES = ['label', 'help', 'alias', 'title'];

/** The text of a literal, with a numbered slot for each value. */
function patternOf(node: ts.StringLiteralLike | ts.TemplateExpression): string {
  if (!ts.isTemplateExpression(node)) return node.text;
  const spans = node.templateSpans.map(({ expression, literal: after }) => {
    const option = /^optionName\('(\w+)'\)$/.exec(expression.getText())?.[1];
    return (option ? optionName(option as keyof ReadOptions) : '{0}') + after.text;
  });
  return node.head.text + spans.join('');
}

function patternsIn(path: string): string[] {
  const found: string[] = [];
  function visit(node: ts.Node): void {
    if (ts.isPropertyAssignment(node) && TABLE_PROPERTIES.includes(node.name.getText())) return;
    if (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node)) found.push(patternOf(node));
    ts.forEachChild(node, visit);
  }
  visit(ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest, true));
  return found;
}

/** Each sentence, or piece of one, that the engine, the readers and the services can say, as the panel words it. */
export function engineSentences(): string[] {
  const paths = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })
    .map((path) => path.replaceAll(sep, '/'))
    .filter((path) => SPEAKS_TO_THE_ANALYST.test(path) && !OTHER_TEXT.test(path))
    .sort();
  const keyed = new Set(Object.values(MESSAGES).flatMap(sentencesOf));
  const sentences = paths
    .flatMap((path) => patternsIn(join(SOURCE, path)))
    // A flag that is only known at run time is a value like any other.
    .map((pattern) => pattern.replace(/(\{0\}, )?--\{0\}/g, '{0}'))
    .flatMap((pattern) => sentencesOf(withoutFlags(pattern)))
    // A value before a capital is a sentence of its own.
    .map((sentence) => sentence.replace(/^\{0\} ?(?=\p{Lu}\p{Ll})/u, ''))
    .filter((sentence) => /[a-z]{2} [a-z{]|[a-z}] [a-z]{2}|^\p{Lu}\p{Ll}+( \S+)*\.$/u.test(sentence))
    .filter((sentence) => !/[\n<\\|]|\{[^0]/.test(sentence) && !keyed.has(sentence))
    .map((sentence) => {
      let slots = 0;
      return sentence.replaceAll('{0}', () => `{${slots++}}`);
    });
  return [...new Set(sentences)];
}

export function translationTemplate(): Record<string, string> {
  const prefixed = (prefix: string, messages: object): string[][] =>
    Object.entries(messages).map(([key, text]) => [prefix + key, text]);
  const asIcu = (pattern: string): string => pattern.replace(/[^{}]+/g, literal);
  return Object.fromEntries([
    ['_widgetLabel', manifest.label],
    ...prefixed('', MESSAGES),
    ...prefixed('setting.', SETTING_MESSAGES),
    ...prefixed('app.', APP_MESSAGES),
    ...engineSentences().map((pattern) => [SENTENCE_PREFIX + pattern, asIcu(pattern)]),
  ]);
}

if (require.main === module) console.log(JSON.stringify(translationTemplate(), null, 2));
