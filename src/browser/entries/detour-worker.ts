// Runs first in workers at the proxy's address. The proxy sets the variable ahead of this text.
import type { DetourSetup } from '../../shared/detour.js';
import { toProxyFrom } from '../detour/addresses.js';
import { keepAddressOutOfBytes } from '../detour/data.js';
import { detourWorkerRequests } from '../detour/requests.js';

declare const sitehooksDetour: DetourSetup;

const { prototype: scope } = Reflect.get(globalThis, 'WorkerGlobalScope');
detourWorkerRequests(toProxyFrom(sitehooksDetour.hosts), scope);
keepAddressOutOfBytes(scope, sitehooksDetour.origin, () => sitehooksDetour.isVerbatim);
