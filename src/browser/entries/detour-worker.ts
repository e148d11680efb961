// Runs first in workers at the proxy's address. The proxy sets the variable ahead of this text.
import type { DetourSetup } from '../../shared/detour.js';
import { toProxyFrom } from '../detour/addresses.js';
import { detourWorkerRequests } from '../detour/requests.js';

declare const sitehooksDetour: DetourSetup;

detourWorkerRequests(toProxyFrom(sitehooksDetour.hosts));
