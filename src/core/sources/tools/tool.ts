import type { CheckDeclaration, Fixer } from '../../declarations/checkSchema';
import type { Severity } from '../../model/markers/marker';
import type { Project, ProjectDisk } from './detection/project';
import type { Settings } from './detection/toolSettings';
import type { Dependence } from './inputs';
import type { Fields } from './reading/jsonFields';
import type { Reader } from './reading/rawReport';

/** All that we know of a tool: a declaration, and code for what data cannot say. */
export interface Tool {
  /** Its `files` are from the folder that it runs in. */
  readonly declaration: CheckDeclaration;

  // Detection
  /** How to detect a tool that has no configuration file: by its package in package.json, or by source files. */
  readonly without?: 'dependency' | 'sources';
  /** Detects the tool in a line of the project's scripts, hooks or CI. */
  readonly scriptPattern?: RegExp;
  /** The commands that run it, such as `go vet`. Default: the program of its `command`. */
  readonly commands?: readonly string[];
  /** Whether a run in `outer` also checks the configured folder `inner` below it. Default: true. */
  readonly checksNested?: (outer: ConfiguredFolder, inner: ConfiguredFolder) => boolean;
  /** The tool skips nested projects, so a check declared in a folder above does not replace their runs. */
  readonly staysInProject?: boolean;
  /** For a tool whose projects are not simply folders: chooses the runs, and what each leaves out. */
  readonly arrange?: (places: readonly ConfiguredFolder[]) => RunFolder[];
  /** Where the declaration differs for one project. Undefined if there is nothing to run. */
  readonly configure?: (runFolder: RunFolder) => Variant | undefined;

  // Running
  /**
   * Words that the commands of `configure` have in common, the program first. A command that has them all is the
   * tool's own, also in a markers.json that an earlier version wrote.
   */
  readonly ownCommands?: readonly string[];
  /** Brings a declaration that an earlier version wrote up to date. */
  readonly upgrade?: (written: CheckDeclaration) => CheckDeclaration;
  /** Adapts the tool's own command to this machine and the current configuration, just before it starts. */
  readonly prepare?: (start: CommandContext) => PreparedCommand | Promise<PreparedCommand>;

  // Staying current
  /** For a tool that `dependsOn` one file: what the rules of this project depend on. */
  readonly dependenceOf?: (setup: RuleSetup) => Dependence | Promise<Dependence>;
  /** Globs of the files that its sources may import, besides `files`. */
  readonly alsoReads?: readonly string[];
  /** Globs of further files that its sources may import, of which only the names matter. */
  readonly alsoFinds?: readonly string[];
  /** The files that its last run has read, as paths from `${cache}`. Undefined if that is not known. */
  readonly filesRead?: (command: readonly string[], textInCache: (name: string) => string) => string[] | undefined;
  /** It reads files that we cannot know, but is quick when none has changed. So it is started every time. */
  readonly skipsByItself?: boolean;

  // Fixing
  /** Where `fix` differs for one of its own commands. */
  readonly fixerOf?: (command: readonly string[]) => Fixer | undefined;
  /** A finding's code as the tool's options and comments name it. Default: the code. */
  readonly ruleNameOf?: (code: string) => string;
  /** Its `fix.only` also turns a rule on in the files for which the configuration turns it off. */
  readonly onlyTurnsOn?: boolean;
  /** Of two overlapping fixes, the tool's fixer applies the one that was reported later. */
  readonly fixesLastFirst?: boolean;

  // Reading
  /** For a format of its own, which has the tool's id. */
  readonly reader?: Reader<unknown>;
  /** For a tool that writes rdjson itself: how that departs from the format, besides its `columns`. */
  readonly rdjson?: {
    readonly countsMark?: boolean;
    /** The source that baselines and suppressions of an earlier version have for it. */
    readonly formerSource?: string;
    readonly isNoCode?: (text: string, entry: Fields) => boolean;
  };
  /** How to recognise the tool's lines in output that has no declared source. */
  readonly clues?: readonly Partial<LogTool>[];
  /** The part of a code to remove, because the tool and its extension do not both write it. */
  readonly codeTrimming?: RegExp;
}

/** How to recognise and interpret a tool's findings in plain text. */
export interface LogTool extends Pick<CheckDeclaration, 'columns' | 'columnsByCode'> {
  readonly source: string;
  /** Default: `source`. */
  readonly programs?: readonly string[];
  readonly files?: RegExp;
  /** Only this tool writes such a code or message, or such a line anywhere in its output. */
  readonly code?: RegExp;
  readonly message?: RegExp;
  readonly telltaleLine?: RegExp;
  /** The shape of its codes, which others share. */
  readonly codeShape?: RegExp;
  /** Its best-known codes. Others may borrow them, so the command takes precedence. */
  readonly usualCode?: RegExp;
  /** Tools that write the same `code`. They take precedence if the command runs them. */
  readonly sharesCodesWith?: readonly string[];
  readonly countsFromZero?: boolean;
  readonly hasInclusiveEnd?: boolean;
  /** The severity of a finding that states none. */
  readonly severityOf?: (code: string) => Severity;
}

/** A folder that is set up for a tool. */
export interface ConfiguredFolder {
  readonly project: Project;
  readonly folder: string;
  readonly evidence: string;
  /** The text of the `evidence` file, and its settings for this tool. Both are empty if it is no configuration. */
  readonly text: string;
  readonly settings: Settings;
}

/** A configured folder in which the tool runs. */
export interface RunFolder extends ConfiguredFolder {
  /** The configured folders below that this run also checks. */
  readonly covered: readonly ConfiguredFolder[];
  /** What it must leave to other runs, relative to its folder. */
  readonly except: readonly string[];
}

/** A project's changes to a declaration. A key that is present overrides it, even with undefined. */
export interface Variant extends Partial<Pick<CheckDeclaration, 'id' | 'title' | 'fileCommand' | 'env'>> {
  readonly command?: string[];
  readonly pythonPackage?: string;
  /** From the folder or, after a `/`, from the workspace folder. */
  readonly files?: readonly string[];
  /** How to install something else that the tool needs. */
  readonly missing?: string | undefined;
}

/** A command that is about to run. */
export interface CommandContext {
  readonly project: ProjectDisk;
  readonly folder: string;
  readonly command: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  /** The folder's first file of `configs`. */
  readonly config: { readonly name: string; readonly text: string; readonly settings: Settings } | undefined;
  /** The outermost folders below it that Git ignores. None for a run on one file. */
  readonly ignoredFolders: readonly string[];
  /** It runs in a copy of the project, which has other texts for some files. */
  readonly isInCopy: boolean;
  /**
   * For a cache of the tool that holds only while nothing but the sources changes, and each is checked by itself:
   * whether that is so. Absent if it is not known.
   */
  readonly ownCache?: 'keep' | 'reset' | undefined;
  /** Whether another command ends with 0 in this folder. */
  readonly succeeds: (command: readonly string[], env: CommandContext['env']) => Promise<boolean>;
}

export interface RuleSetup extends Pick<CommandContext, 'command' | 'env'> {
  /** Runs another command in the check's folder. Undefined if it does not end by itself. */
  readonly exitCodeOf: (command: readonly string[], env: CommandContext['env']) => Promise<number | undefined>;
  /** All of the tool's configuration files, joined. */
  readonly configText: string;
}

export interface PreparedCommand extends Partial<Pick<CommandContext, 'command' | 'env'>> {
  /** Texts to write into `${cache}` first, by name. */
  readonly scratch?: Readonly<Record<string, string>>;
}
