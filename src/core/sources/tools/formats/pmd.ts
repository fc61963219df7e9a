import { integerOf, severities, textOf } from '../reading/jsonFields';
import { placeAt, type RawFinding, type Reader } from '../reading/rawReport';
import { childrenOf, type XmlElement } from '../reading/xmlSyntax';
import { unreadableFile, withoutFrames } from './unreadableFile';

const severityOf = severities({ error: ['1', '2'], info: ['5'] });

export const pmd: Reader<XmlElement> = {
  format: 'PMD XML',
  recognises: (root) => root.name === 'pmd',
  read(root) {
    const [major = 0, minor = 0] = (root.attributes.version ?? '').split('.').map((part) => parseInt(part) || 0);
    const inclusiveEnd = major < 7 ? 1 : 0;
    const unit = major < 6 || (major === 6 && minor < 27) ? 'tabs' : 'utf16';
    const source = root.attributes.tool ?? 'pmd';
    const findings = childrenOf(root, 'file').flatMap((file) =>
      childrenOf(file, 'violation').map(({ attributes, text }): RawFinding => {
        const endColumn = integerOf(attributes.endcolumn);
        return {
          message: text,
          severity: severityOf(attributes.priority),
          source,
          code: textOf(attributes.rule),
          helpUrl: attributes.externalInfoUrl,
          place: placeAt(file.attributes.name, integerOf(attributes.beginline), {
            unit,
            column: integerOf(attributes.begincolumn),
            endLine: integerOf(attributes.endline),
            endColumn: endColumn && endColumn + inclusiveEnd,
          }),
        };
      }),
    );
    const unreadable = childrenOf(root, 'error').map(({ attributes: { filename, msg }, text }) =>
      unreadableFile(source, placeAt(filename, undefined), textOf(msg) ?? withoutFrames(text)),
    );
    // These name a rule and no file.
    const unusable = childrenOf(root, 'configerror').map(({ attributes: { rule = '', msg = '' } }): RawFinding => ({
      message: `${source} could not use the rule ${rule}: ${msg}`,
      severity: 'warning',
      source,
      code: 'unusable-rule',
      place: {},
    }));
    return { findings: [...findings, ...unreadable, ...unusable] };
  },
};
