// The scripts that a page is given.

export interface ScriptFile {
  /** In the site. */
  readonly path: string;
  readonly url: string;
  readonly digest: string;
  /** It is in the URL too. */
  readonly version: string;
  /** Given for a file that is not plain ASCII, which a page in another encoding would misread. */
  readonly charset?: string | undefined;
}

/** The code must already be safe to inline. */
export interface InlineScript {
  readonly code: string;
  readonly digest: string;
}

export interface InlinableFile extends ScriptFile {
  /** Left out where inlining would change its meaning. */
  readonly inline?: InlineScript | undefined;
}

/** post-hooks.js, in the parts that go ahead of the site's scripts and after them. Either may be the file itself. */
export interface PostHooks {
  readonly file: ScriptFile;
  readonly early: InlinableFile | undefined;
  readonly late: ScriptFile | undefined;
  /** The targets that each part names. */
  readonly targets: { readonly early: string[]; readonly late: string[] };
  /** Keeps the calls of such targets until their hooks have been added. */
  readonly catchUp: InlinableFile;
}

/** What a page gets. */
export interface Payload {
  readonly bootstrap: InlineScript;
  /** What the build knows of the hooked names, as JSON. */
  readonly knowledge: string | undefined;
  /** For `hooks.configure`, as JSON. */
  readonly settings?: string | undefined;
  /** No request of ours may block rendering. */
  readonly isDeferred: boolean;
  /** What code that runs during parsing needs of the add-ons, where those are deferred. */
  readonly inlineAddons: InlineScript[];
  readonly addons: ScriptFile[];
  /** For the add-ons' tag in the include or the snippet: the file that it is to load from its folder, with a version. */
  readonly ownAddons?: string | undefined;
  /** A page gets these even if it has the include or the snippet. */
  readonly tools: ScriptFile[];
  readonly initHooks?: InlinableFile | undefined;
  readonly preHooks?: InlinableFile | undefined;
  readonly postHooks?: PostHooks | undefined;
}
