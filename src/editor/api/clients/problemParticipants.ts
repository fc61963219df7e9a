import * as vscode from 'vscode';
import type * as api from '../../../api';
import { changeAttributes, checkAttributes } from '../../../core/model/markers/attributes';
import { Owner, type Attributes, type Marker } from '../../../core/model/markers/marker';
import { toApiMarker } from '../toApi';
import { callsFor, type ClientCalls, type ClientContext } from './clientCalls';

/** Lets other extensions drop or rewrite problems as they enter the store, each after the one registered before. */
export class Participants {
  private readonly all = new Map<{ readonly participant: api.Participant }, ClientCalls>();

  constructor(private readonly context: ClientContext) {}

  register(participant: api.Participant): vscode.Disposable {
    const key = { participant };
    this.all.set(key, callsFor(this.context, 'participant', participant));
    this.install();
    return new vscode.Disposable(() => {
      if (this.all.delete(key)) this.install();
    });
  }

  private install(): void {
    this.context.workbench.store.setRevision(this.all.size > 0 ? (marker) => this.revise(marker) : undefined);
  }

  private revise(marker: Marker): Attributes | 'drop' {
    const { configuration, resources } = this.context.workbench;
    let { attributes } = marker;
    if (marker.owner.startsWith(Owner.config) || !configuration.registry.types.isSubtype(marker.type, 'problem'))
      return attributes;
    for (const [{ participant }, calls] of this.all) {
      const result = calls.now(() => {
        const verdict = participant.process(toApiMarker({ ...marker, attributes }, resources));
        if (!verdict || verdict === 'drop') return verdict;
        const changed = changeAttributes(attributes, verdict);
        checkAttributes(changed, false);
        return changed;
      });
      if (result === 'drop') return result;
      attributes = result ?? attributes;
    }
    return attributes;
  }
}
