import { integerOf, severities, textOf } from '../reading/jsonFields';
import { placeAt, type RawFinding, type RawPlace, type Reader } from '../reading/rawReport';
import { childOf, childrenOf, type XmlElement } from '../reading/xmlSyntax';

const severityOf = severities({ error: ['1'], info: ['3', '4', '5'] });

export const spotbugs: Reader<XmlElement> = {
  format: 'SpotBugs XML',
  recognises: (root) => root.name === 'BugCollection',
  read(root) {
    const roots = childrenOf(childOf(root, 'Project'), 'SrcDir').map(({ text }) => text.trim().replaceAll('\\', '/'));
    const folders = roots.filter((path) => !/\.(java|kt|groovy|scala)$/.test(path));
    const placeOf = (line: XmlElement | undefined): RawPlace => {
      const { sourcepath, sourcefile, start, end } = line?.attributes ?? {};
      const written = sourcepath ?? sourcefile ?? '';
      const file = roots.find((path) => path.endsWith(`/${written}`));
      const bases = file === undefined ? folders : [file.slice(0, -written.length)];
      return placeAt({ written, bases }, integerOf(start), { endLine: integerOf(end) });
    };
    const findings = childrenOf(root, 'BugInstance').map((bug): RawFinding => {
      const primary = primaryLineOf(bug);
      return {
        message: textOf(childOf(bug, 'LongMessage')?.text) ?? childOf(bug, 'ShortMessage')?.text ?? '',
        severity: severityOf(bug.attributes.priority),
        source: 'spotbugs',
        code: textOf(bug.attributes.type),
        place: placeOf(primary),
        related: childrenOf(bug, 'SourceLine')
          .filter((line) => line !== primary)
          .map((line) => ({ ...placeOf(line), message: childOf(line, 'Message')?.text ?? line.attributes.role ?? '' })),
      };
    });
    return { findings };
  },
};

function primaryLineOf(bug: XmlElement): XmlElement | undefined {
  const own = childrenOf(bug, 'SourceLine');
  const candidates = [
    ...own.filter(({ attributes }) => (attributes.role ?? 'SOURCE_LINE_DEFAULT') === 'SOURCE_LINE_DEFAULT'),
    ...own,
    // Only the first method, field or class is the bug's own. Later ones are those that it refers to.
    ...['Method', 'Field', 'Class'].flatMap((name) => childrenOf(childOf(bug, name), 'SourceLine')),
  ];
  return candidates.find(({ attributes }) => integerOf(attributes.start) !== undefined) ?? candidates[0];
}
