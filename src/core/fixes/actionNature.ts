import { withoutQuoted } from './likeness';

const AI_ID =
  /copilot|chat|(^|[._-])(ai|llm|cline|cody|augment)([._-]|$)|^continue\.|codeium|windsurf|tabnine|gemini|claude|amazonq|kilo-?code|codegpt|^tabby/i;
const AI_TITLE =
  /\b(Copilot|AI|LLM|Chat|Gemini|Claude|Cody|Codeium|Tabnine|Cline|Roo Code|Kilo Code|(with|using) Augment)\b|✨|\$\(sparkle\)/;

const SHOWING_ID = /^vscode\.open|^workbench\.action\.open|(open|show)\w*(doc|url|link|help|rule|setting)/i;
const SHOWING_TITLE =
  /^([^:]+: )?(show|open|view|read|see|explain|learn more|search|go to|more info(rmation)?|details about)\b/i;

const WHOLE_FILE_TITLE =
  /^([^:]+: )?fix all\b|\b(for|in|throughout) (the |this )?(entire |whole |current )?(file|document)\b/i;

export function isAiAction(title: string, ids: readonly string[]): boolean {
  return AI_TITLE.test(withoutQuoted(title)) || ids.some((id) => AI_ID.test(id));
}

/** Whether an action that is only a command merely shows something, such as a rule's documentation. */
export function onlyShows(title: string, commandId: string): boolean {
  return SHOWING_ID.test(commandId) || SHOWING_TITLE.test(withoutQuoted(title));
}

/** Whether applying the action once fixes every problem of its kind in the file. */
export function isForWholeFile(title: string): boolean {
  return WHOLE_FILE_TITLE.test(withoutQuoted(title));
}
