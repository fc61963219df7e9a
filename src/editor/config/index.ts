import { disposeOnDeactivate, type Host } from '../host/host';
import { registerOpenConfig, setConfigLanguage } from './configEditing';
import { Configuration } from './configuration';
import { ManifestContributions } from './contributions';
import { registerConversion } from './eclipse/convertCommand';
import { PersonalDeclarations } from './personalDeclarations';
import { TaskConfiguration } from './taskConfiguration';
import { createStore, type Workbench } from './workbench';

export interface Config {
  readonly workbench: Workbench;
  readonly personalDeclarations: PersonalDeclarations;
}

/** Loads the declarations and creates the marker store, which depends on the declared types. */
export async function activateConfig(host: Host): Promise<Config> {
  const own = disposeOnDeactivate(host);
  const configuration = own(new Configuration(host));
  const workbench: Workbench = { ...host, configuration, store: createStore(host, configuration) };
  own(new ManifestContributions(workbench));
  await configuration.load();
  const personalDeclarations = own(new PersonalDeclarations(workbench));
  own(new TaskConfiguration(workbench));
  own(setConfigLanguage(workbench));
  own(registerOpenConfig(workbench));
  own(registerConversion(workbench));
  return { workbench, personalDeclarations };
}
