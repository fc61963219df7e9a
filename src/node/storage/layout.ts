// The entries of the folder that stores one workspace folder's markers, and of its safe copy.
export const JOURNAL_FILE = 'markers.jsonl';
export const TEXTS_FOLDER = 'texts';
export const NOTE_FILE = 'folder.json';
export const LOCK_FOLDER = 'lock';

// They hold copies of the user's files, so only the user may read them.
export const PRIVATE_FILE = { mode: 0o600 };
export const PRIVATE_FOLDER = { mode: 0o700 };
