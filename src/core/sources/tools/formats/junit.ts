import { integerOf, textOf } from '../reading/jsonFields';
import { placeAt, type RawFinding, type RawPlace, type Reader } from '../reading/rawReport';
import type { XmlElement } from '../reading/xmlSyntax';
import { framesIn, pythonFramesIn } from './stackFrames';

const MAX_DETAIL_LINES = 12;

export const junit: Reader<XmlElement> = {
  format: 'JUnit XML',
  recognises: (root) => root.name === 'testsuites' || root.name === 'testsuite',
  read: (root) => ({ findings: failuresIn(root) }),
};

function failuresIn(parent: XmlElement): RawFinding[] {
  return parent.children.flatMap((child) => {
    if (child.name !== 'testcase') return failuresIn(child);
    const failures = child.children.filter(({ name }) => name === 'failure' || name === 'error');
    return [...failures.map((failure) => findingOf(failure, child, parent)), ...failuresIn(child)];
  });
}

function findingOf(failure: XmlElement, test: XmlElement, suite: XmlElement): RawFinding {
  const { name, classname = '' } = test.attributes;
  const output = `${failure.attributes.message ?? ''}\n${failure.text}`;
  const frames = framesIn(output, classname);
  // Of the test runners for Python, only pytest counts from 0, and it names no file on the suite.
  const isPytest = test.attributes.file?.endsWith('.py') === true && suite.attributes.file === undefined;
  const stated = statedPlace(failure, 0) ?? statedPlace(test, isPytest ? 1 : 0);
  const traced = [...frames, ...pythonFramesIn(output)].filter(
    ({ file }) => !/node_modules|site-packages/.test(file?.written ?? ''),
  );
  const inStatedFile = traced.filter(({ file }) => file?.written.endsWith(stated?.file?.written ?? ''));
  const detail = textOf(failure.attributes.message) ?? summaryOf(failure.text) ?? failure.attributes.type ?? 'Failed';
  return {
    message: name ? `${name}: ${detail.trim()}` : detail,
    severity: 'error',
    source: 'junit',
    code: textOf(name),
    place: stated ?? frames[0] ?? placeInSuite(test, suite) ?? {},
    betterPlaces: stated?.span ? [] : inStatedFile,
  };
}

function statedPlace({ attributes }: XmlElement, shift: number): RawPlace | undefined {
  const line = integerOf(attributes.line);
  return textOf(attributes.file)
    ? { ...placeAt(attributes.file, line === undefined ? line : line + shift), line }
    : undefined;
}

/** Linters write one suite for each file, named by its path. */
function placeInSuite({ attributes }: XmlElement, { attributes: { name = '' } }: XmlElement): RawPlace | undefined {
  const line = integerOf(attributes.line);
  return line !== undefined && /[\\/][^\\/]+\.\w+$/.test(name) ? placeAt(name, line) : undefined;
}

function summaryOf(text: string): string | undefined {
  const lines = text.trim().split('\n', MAX_DETAIL_LINES);
  const trace = lines.findIndex((line) => /^\s+at /.test(line));
  return textOf(lines.slice(0, trace < 0 ? undefined : trace).join('\n'));
}
