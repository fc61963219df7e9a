import * as vscode from 'vscode';
import type * as api from '../../api';
import {
  commonAncestorOf,
  ELEMENT_KINDS,
  formatHandle,
  parseHandle,
  qualifiedNameOf,
  type Handle,
} from '../../core/keeping/elements/elementHandle';
import type { Body } from '../../core/keeping/elements/outline';
import { toEditorRange } from '../host/ranges';
import type { Resources } from '../host/resources';
import type { ElementModel } from '../keeping/elements/elementModel';

export function createElementsApi(model: ElementModel, resources: Resources): api.Elements {
  return {
    at: async (uri, { line, character }) =>
      exposeBody(uri, await model.elementAt(resources.of(uri), { line, column: character })),

    async bodyOf({ resource, id }) {
      const handle = parseHandle(id);
      return handle && exposeBody(resource, await model.bodyOf(resources.of(resource), handle));
    },

    parse: (uri, id) => exposeHandle(uri, parseHandle(id)),

    commonAncestor(a, b) {
      const [first, second] = [parseHandle(a.id), parseHandle(b.id)];
      const isOneFile = resources.of(a.resource) === resources.of(b.resource);
      return exposeHandle(a.resource, isOneFile && first && second ? commonAncestorOf(first, second) : undefined);
    },
  };
}

function exposeHandle(resource: vscode.Uri, handle: Handle | undefined): api.ElementHandle | undefined {
  if (!handle) return undefined;
  const { name, occurrence } = handle;
  const kinds = Object.values(vscode.SymbolKind).filter((kind) => typeof kind === 'number');
  const kind = kinds[ELEMENT_KINDS.indexOf(handle.kind)] ?? vscode.SymbolKind.Object;
  const parent = exposeHandle(resource, handle.parent);
  return { resource, id: formatHandle(handle), name, qualifiedName: qualifiedNameOf(handle), kind, occurrence, parent };
}

function exposeBody(resource: vscode.Uri, body: Body | undefined): api.ElementBody | undefined {
  const handle = exposeHandle(resource, body?.handle);
  return (
    body &&
    handle && {
      handle,
      range: toEditorRange(body.range),
      nameRange: toEditorRange(body.nameRange),
      version: body.version,
    }
  );
}
