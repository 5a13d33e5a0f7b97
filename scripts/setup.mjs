// Installs the dependencies if they are missing or stale, then builds.
import { main } from './support/commands.mjs';
import { installAndBuild } from './support/project.mjs';

await main(installAndBuild);
