import { DEPENDS_ON_NAMES } from '../../../core/sources/tools/catalogShorthands';
import type { Dependence } from '../../../core/sources/tools/inputs';
import { fieldsOf } from '../../../core/sources/tools/reading/jsonFields';
import { eslintConfigsFor } from './eslint';

const TYPE_OPTIONS = ['project', 'projectService', 'programs', 'EXPERIMENTAL_useProjectService'];

/** The rules of well-known plug-ins that look beyond one file. The first pattern that matches counts. */
const KNOWN_RULES: readonly (readonly [RegExp, Dependence])[] = [
  [
    /^(?:import|import-x|i)\/(?:named|default|namespace|export|no-(?:cycle|deprecated|unused-modules|named-as-default.*|rename-default))$/,
    'project',
  ],
  [
    /^(?:import|import-x|i|boundaries|project-structure)\/|^(?:n|node)\/(?:no-missing|no-unpublished|file-extension)|no-html-link-for-pages/,
    'names',
  ],
  [/^(?:@nx|@graphql-eslint|@intlify|(?:better-)?tailwindcss)\//, 'project'],
];

/** Ends with 0 if ESLint's findings in a file depend on that file alone, `DEPENDS_ON_NAMES`, or else 1. */
export async function runEslintDependence(args: string[]): Promise<number> {
  const seen = new Set<unknown>();
  const found = new Set<Dependence>();
  for await (const config of eslintConfigsFor(args)) {
    if (!seen.has(config)) for (const dependence of dependencesOf(config)) found.add(dependence);
    if (found.has('project')) return 1;
    seen.add(config);
  }
  return found.has('names') ? DEPENDS_ON_NAMES : 0;
}

function dependencesOf(config: unknown): Dependence[] {
  const { rules, plugins, languageOptions = config } = fieldsOf(config);
  const hasTypes = TYPE_OPTIONS.some((key) => fieldsOf(fieldsOf(languageOptions).parserOptions)[key]);
  const mayUseTypes = (rule: string): boolean => {
    // Other plug-ins use types where there are any, and do not say so.
    const [, name] = /^@typescript-eslint\/(.*)/.exec(rule) ?? [];
    const known = name && fieldsOf(fieldsOf(fieldsOf(plugins)['@typescript-eslint']).rules)[name];
    return known ? Boolean(fieldsOf(fieldsOf(fieldsOf(known).meta).docs).requiresTypeChecking) : rule.includes('/');
  };
  return Object.entries(fieldsOf(rules)).flatMap(([rule, setting]) => {
    const [level] = [setting].flat();
    if (level === 0 || level === 'off') return [];
    const known = KNOWN_RULES.find(([pattern]) => pattern.test(rule))?.[1];
    return known ?? (hasTypes && mayUseTypes(rule) ? 'project' : 'file');
  });
}
