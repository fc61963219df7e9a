import * as vscode from 'vscode';
import { groupBy } from '../../core/collections';
import { describeOmissions, listOmissions } from '../../core/eclipse/translationNotes';
import { Owner } from '../../core/model/markers/marker';
import { markErrors } from '../config/errorMarkers';
import type { Workbench } from '../config/workbench';
import { registerCommands, setContext } from '../host/commands';
import { Lifetime } from '../host/lifetime';

const FAULT_OWNER = `${Owner.config}:eclipse`;
const LIST = vscode.Uri.from({ scheme: 'markers-eclipse', path: '/Not carried over.txt' });
const HINT =
  'Not all of the Eclipse plug-ins was carried over. Run "Markers: Show What Was Not Carried Over from plugin.xml".';

/** Reports what could not be translated from Eclipse plug-ins: as problems, in the log, and in a live document. */
export class PluginFeedback extends Lifetime implements vscode.TextDocumentContentProvider {
  private readonly changed = this.own(new vscode.EventEmitter<vscode.Uri>());
  private logged = new Set<string>();
  private hasHinted = false;

  readonly onDidChange = this.changed.event;

  constructor(private readonly workbench: Workbench) {
    super();
    this.own(vscode.workspace.registerTextDocumentContentProvider(LIST.scheme, this));
    this.own(
      registerCommands({
        async showNotCarriedOver() {
          await vscode.window.showTextDocument(LIST);
        },
      }),
    );
    this.own(workbench.configuration.onDidChange(() => this.update()));
    this.update();
  }

  provideTextDocumentContent(): string {
    const { plugins, registry } = this.workbench.configuration;
    const unread = [...plugins.faults.map(({ message }) => message), ...this.unmatched()];
    const lines = [...unread.flatMap((line) => [line, '']), ...listOmissions(plugins.notes, registry.unbound)];
    if (lines.length > 0) return ['Not carried over from Eclipse', '', ...lines].join('\n');
    return plugins.notes.length > 0
      ? 'Everything was carried over.\n'
      : 'No plug-in declares anything about markers. "eclipsePlugins" in markers.json names the plugin.xml files.\n';
  }

  private update(): void {
    const { notes, faults, unmatched } = this.workbench.configuration.plugins;
    setContext('hasPlugins', notes.length + faults.length + unmatched.length > 0);
    const faultsByFile = groupBy(faults, ({ resource }) => resource);
    markErrors(this.workbench, FAULT_OWNER, faultsByFile);
    this.log();
    this.changed.fire(LIST);
  }

  private log(): void {
    const { log, configuration } = this.workbench;
    const { notes } = configuration.plugins;
    const faults = notes.flatMap((note) => describeOmissions(note, true).map((line) => `${note.file}: ${line}`));
    const lines = new Set([...this.unmatched(), ...faults]);
    for (const line of lines) if (!this.logged.has(line)) log.warn(line);
    this.logged = lines;

    if (this.hasHinted || notes.length === 0 || listOmissions(notes, configuration.registry.unbound).length === 0)
      return;
    this.hasHinted = true;
    log.info(HINT);
  }

  private unmatched(): string[] {
    const { configuration, resources } = this.workbench;
    return configuration.plugins.unmatched.map(
      (file) => `${vscode.workspace.asRelativePath(resources.uriOf(file))}: "eclipsePlugins" matches no plugin.xml.`,
    );
  }
}
