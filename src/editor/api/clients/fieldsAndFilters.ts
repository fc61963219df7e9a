import type * as vscode from 'vscode';
import type * as api from '../../../api';
import { listOf } from '../../../core/collections';
import type { AttributeValue, Marker } from '../../../core/model/markers/marker';
import { contribute } from '../../config/contributions';
import { toApiMarker } from '../toApi';
import { callsFor, type ClientCalls, type ClientContext } from './clientCalls';

export function registerField(context: ClientContext, field: api.ComputedField): vscode.Disposable {
  const { id, name } = field;
  const compute = remembering(context, callsFor(context, 'field', field), (marker) => field.compute(marker));
  const fields = name === undefined ? [] : [{ id, name, provider: id }];
  return contribute(
    context.workbench,
    { origin: `the field "${id}"`, declarations: { fields }, providers: [{ kind: 'fields', id, compute }] },
    [],
  );
}

export function registerFilter(context: ClientContext, filter: api.ComputedFilter): vscode.Disposable {
  const { id, name, view = 'problems', enabled = false } = filter;
  const accepts = remembering(context, callsFor(context, 'filter', filter), (marker) => filter.accepts(marker));
  // A filter that fails hides nothing.
  const compute = (marker: Marker): boolean => accepts(marker) !== false;
  const filters = name === undefined ? [] : [{ id, name, view: [...listOf(view)], enabled, provider: id }];
  return contribute(
    context.workbench,
    { origin: `the filter "${id}"`, declarations: { filters }, providers: [{ kind: 'filters', id, compute }] },
    [],
  );
}

/** Caches each marker's value, because sorting asks many times and breaks if the value changes. */
function remembering(
  { workbench }: ClientContext,
  calls: ClientCalls,
  compute: (marker: api.Marker) => AttributeValue | undefined,
): (marker: Marker) => AttributeValue | undefined {
  const values = new WeakMap<Marker, AttributeValue | undefined>();
  return (marker) => {
    if (!values.has(marker))
      values.set(
        marker,
        calls.now(() => compute(toApiMarker(marker, workbench.resources))),
      );
    return values.get(marker);
  };
}
