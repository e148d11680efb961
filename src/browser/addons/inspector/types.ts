export interface InspectorApi {
  /** Opens the inspector. Its file is fetched now, from beside the add-ons. */
  inspect(): Promise<void>;
}

export interface InspectorSettings {
  /** Record calls from now on, so that the inspector's timeline has those made before it was opened. */
  debug?: boolean;
}
