// What the last check of a text has left for the next, for as long as the settings that it depends on stay the same.
import type { Judge } from '../findings/judge';
import { FINDING_CODES, isEnabled, type FindingSwitches } from '../findings/model';
import type { LayoutMemory } from '../tables/memory';
import type { DialectOptions } from '../tables/model';

/** The same for settings that mean the same, whether they name the defaults or leave them out. */
export function checkSettingsOf(switches: FindingSwitches = {}, tableOptions: DialectOptions = {}): string {
  const given = Object.entries(tableOptions).filter(([, value]) => value !== undefined && String(value) !== '');
  return JSON.stringify([FINDING_CODES.filter((code) => !isEnabled(code, switches)), given.sort()]);
}

export class CheckMemory<Memory extends LayoutMemory<Judge>> {
  constructor(
    private readonly create: () => Memory,
    public kept?: { settings: string; memory: Memory },
  ) {}

  for(settings: string): Memory {
    if (this.kept?.settings !== settings) this.kept = { settings, memory: this.create() };
    return this.kept.memory;
  }

  /** The memory for the next state of the text. */
  changed(change: (memory: Memory) => Memory): CheckMemory<Memory> {
    return new CheckMemory(this.create, this.kept && { ...this.kept, memory: change(this.kept.memory) });
  }
}
