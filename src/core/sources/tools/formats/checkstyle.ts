import { integerOf, severities, textOf } from '../reading/jsonFields';
import { placeAt, type RawFinding, type Reader } from '../reading/rawReport';
import { childrenOf, type XmlElement } from '../reading/xmlSyntax';
import { unreadableFile, withoutFrames } from './unreadableFile';

const severityOf = severities({ error: ['error', 'fatal'], info: ['info', 'style'], hint: ['ignore'] });

export const checkstyle: Reader<XmlElement> = {
  format: 'Checkstyle XML',
  recognises: (root) => root.name === 'checkstyle',
  read(root) {
    // The many tools that borrow the format claim an old version, and do not expand tabs.
    const isRecent = parseInt(root.attributes.version ?? '') > 5;
    const findings = childrenOf(root, 'file').flatMap((file) =>
      childrenOf(file, 'error').map(({ attributes: { line, column, severity, message, source } }): RawFinding => {
        const unit = isRecent || /puppycrawl|Check(#|$)/.test(source ?? '') ? 'tabs' : 'utf16';
        return {
          message: message ?? '',
          severity: severityOf(severity),
          source: 'checkstyle',
          code: textOf(source),
          place: placeAt(file.attributes.name, integerOf(line), { unit, column: integerOf(column) }),
        };
      }),
    );
    const unreadable = [...childrenOf(root, 'file'), root].flatMap((parent) =>
      childrenOf(parent, 'exception').map(({ text }) =>
        unreadableFile('checkstyle', placeAt(parent.attributes.name, undefined), withoutFrames(text)),
      ),
    );
    return { findings: [...findings, ...unreadable] };
  },
};
