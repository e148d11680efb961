/** What the build tells the run time to do about a name. */
export type Handling =
  /** Put nothing on its path. Only look there between scripts, for a function from code that the build did not read. */
  | 'passive'
  /** It is a built-in: wrap it now, before any script can take a copy. */
  | 'early'
  /** Never wrap it. */
  | 'unsafe';
