// The language server's entry point.
import { runWithinLimits } from '../relaunch';

// Loaded only in the process that serves: the protocol's library sets timers as it loads.
runWithinLimits(() => void import('./server').then(({ startServer }) => startServer()));
