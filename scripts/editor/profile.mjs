import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** An editor that stays quiet, and off the network. */
const QUIET = {
  'telemetry.telemetryLevel': 'off',
  'update.mode': 'none',
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'workbench.enableExperiments': false,
  'workbench.settings.enableNaturalLanguageSearch': false,
  'json.schemaDownload.enable': false,
  'npm.fetchOnlinePackageInfo': false,
  'typescript.disableAutomaticTypeAcquisition': true,
  'chat.disableAIFeatures': true,
  'git.enabled': false,
  'remote.autoForwardPorts': false,
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
};

/** A throwaway folder with an editor's settings and extensions, which only its owner can read. */
export class Profile {
  /** @param {Record<string, unknown>} [settings] */
  constructor(settings = {}) {
    // The name is short because the folder holds a Unix socket.
    this.folder = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), 'ws-')));
    const data = path.join(this.folder, 'data');
    const settingsFile = path.join(data, 'User', 'settings.json');
    /** The arguments that make an editor use this profile. */
    this.args = [`--user-data-dir=${data}`, `--extensions-dir=${path.join(this.folder, 'extensions')}`];
    fs.mkdirSync(path.dirname(settingsFile), { recursive: true });
    fs.writeFileSync(settingsFile, JSON.stringify({ ...QUIET, ...settings }, null, 2));
  }

  remove() {
    fs.rmSync(this.folder, { recursive: true, force: true, maxRetries: 10 });
  }
}
