/** The options with which the runner fixes, for `parseArgs`. */
export const FIX_OPTIONS = {
  fix: { type: 'boolean' },
  'fix-only': { type: 'string', multiple: true },
  'fix-except': { type: 'string', multiple: true },
} as const;

export function ruleTestOf(values: { 'fix-only'?: string[]; 'fix-except'?: string[] }): (rule: string) => boolean {
  return (rule) => (values['fix-only']?.includes(rule) ?? true) && !values['fix-except']?.includes(rule);
}
