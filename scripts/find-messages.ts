// Finds every message in the source, for the translator's template and for the test that renders them all.
import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import ts from 'typescript';
import * as message from '../src/engine/message';
import { inputControl } from '../src/engine/settings/inputs';
import { settingControl } from '../src/engine/settings/table';
import { columnControl, columnsTo, readControl } from '../src/formats/read-options';

const SOURCE = join(__dirname, '../src');
/** These speak only in a terminal. */
const COMMAND_LINE_FILES = /^(cli|demo)\//;
const MAKERS = {
  settingControl,
  inputControl,
  readControl,
  columnControl,
  columnsTo,
  aside: message.aside,
  labelled: message.labelled,
};
/** Stands for a value that is known only at run time. */
export const SOME_VALUE = '<value>';

export interface FoundMessage {
  file: string;
  message: message.Message;
  isForPanel: boolean;
}

function isMessage(node: ts.Node): node is ts.TaggedTemplateExpression {
  return ts.isTaggedTemplateExpression(node) && node.tag.getText() === 'msg';
}

/** Controls that are named outright are real, and other values are `SOME_VALUE`. */
function valueOf(node: ts.Expression): unknown {
  if (isMessage(node)) return messageOf(node);
  if (ts.isStringLiteral(node)) return node.text;
  if (node.getText() === 'undefined') return undefined;
  if (ts.isObjectLiteralExpression(node)) {
    const named = node.properties.flatMap((one) =>
      one.name && ts.isIdentifier(one.name)
        ? [[one.name.text, ts.isPropertyAssignment(one) ? valueOf(one.initializer) : SOME_VALUE]]
        : [],
    );
    if (named[0]?.[0] === 'count') return { count: 2 };
    return named.length > 0 ? Object.fromEntries(named) : SOME_VALUE;
  }
  if (!ts.isCallExpression(node) || !Object.hasOwn(MAKERS, node.expression.getText())) return SOME_VALUE;
  const given = valueOf(node.arguments[0]);
  return given === SOME_VALUE ? given : MAKERS[node.expression.getText() as keyof typeof MAKERS](given as never);
}

function messageOf({ template }: ts.TaggedTemplateExpression): message.Message {
  const spans = ts.isTemplateExpression(template) ? template.templateSpans : [];
  const words = [
    ts.isTemplateExpression(template) ? template.head.text : template.text,
    ...spans.map(({ literal }) => literal.text),
  ];
  const values = spans.map(({ expression }) => valueOf(expression) as message.MessageValue);
  return message.msg(Object.assign(words, { raw: words }), ...values);
}

function countsOf({ arguments: [, ...nouns] }: ts.CallExpression): message.Message[] {
  const [one, many] = nouns.map((noun) => (ts.isStringLiteral(noun) ? noun.text : undefined));
  return one ? [1, 2].map((count) => message.countOf(count, one, many)) : [];
}

function messagesIn(file: string): FoundMessage[] {
  const text = readFileSync(join(SOURCE, file), 'utf8');
  const found: FoundMessage[] = [];
  function visit(node: ts.Node, isForPanel: boolean): void {
    const isCount = ts.isCallExpression(node) && node.expression.getText() === 'countOf';
    const own = isMessage(node) ? [messageOf(node)] : isCount ? countsOf(node) : [];
    found.push(...own.map((one) => ({ file, message: one, isForPanel })));
    const isCommandLine = ts.isPropertyAssignment(node) && node.name.getText() === 'commandLine';
    ts.forEachChild(node, (child) => visit(child, isForPanel && !isCommandLine));
  }
  if (/msg`|countOf\(/.test(text))
    visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true), !COMMAND_LINE_FILES.test(file));
  return found;
}

export function findMessages(): FoundMessage[] {
  const files = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' }).map((path) => path.replaceAll(sep, '/'));
  return files
    .filter((path) => /\.tsx?$/.test(path))
    .sort()
    .flatMap(messagesIn);
}
