import { integerOf, severities, textOf } from '../reading/jsonFields';
import { placeAt, type RawFinding, type RawPlace, type Reader } from '../reading/rawReport';
import { childOf, childrenOf, unescapeXml, type XmlElement } from '../reading/xmlSyntax';

const severityOf = severities({
  error: ['error'],
  info: ['style', 'performance', 'portability', 'information', 'debug'],
});

export const cppcheck: Reader<XmlElement> = {
  format: 'Cppcheck XML',
  recognises: ({ name, children }) =>
    name === 'results' &&
    children.every((child) =>
      ['cppcheck', 'errors', 'error', 'metrics', 'safety', 'critical-errors', 'checkers-report'].includes(child.name),
    ),
  read(root) {
    const findings = childrenOf(childOf(root, 'errors') ?? root, 'error').map((error): RawFinding => {
      const { id, severity, msg, verbose } = error.attributes;
      const [primary = error, ...others] = childrenOf(error, 'location');
      return {
        message: unescape(msg ?? verbose ?? ''),
        severity: severityOf(severity),
        source: 'cppcheck',
        code: textOf(id),
        place: placeOf(primary),
        related: others.map((other) => ({ ...placeOf(other), message: unescape(other.attributes.info ?? '') })),
      };
    });
    return { findings };
  },
};

function placeOf({ attributes: { file, line, column } }: XmlElement): RawPlace {
  return placeAt(file, integerOf(line), { unit: 'bytes', column: integerOf(column) });
}

/** Line ends, tabs and the bytes of UTF-8 are written in octal, and some versions escape for XML twice. */
function unescape(message: string): string {
  return (message.includes('&#039;') ? unescapeXml(message) : message).replace(
    /(?:\\(?:01[125]|[23][0-7]{2}))+/g,
    (run) => new TextDecoder().decode(Uint8Array.from(run.slice(1).split('\\'), (octal) => parseInt(octal, 8))),
  );
}
