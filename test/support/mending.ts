import { PendingChanges } from '../../client/src/mend/pending';
import { uriOf } from './server';

/** A file that is open in the viewer, with its pending changes kept as the extension keeps them. */
export async function openForMending(server, file, { encoding = undefined, restored = undefined } = {}) {
  const uri = uriOf(file);
  await server.notify('wordspace/private/viewer/open', { uri });
  await server.notify('wordspace/private/readAs', { uri, encoding, binary: true });
  const view = (name, params = {}) => server.request(`wordspace/private/viewer/${name}`, { uri, ...params });
  const ask = (name, params, token = undefined) =>
    server.request(`wordspace/private/mend/${name}`, { uri, ...params }, token);
  const epoch = async () => (await view('page', { offset: 0, before: 0, after: 0 })).file.epoch;
  const changes = new PendingChanges(ask, restored);
  return {
    uri,
    view,
    ask,
    epoch,
    changes,
    /** Types over the line at an offset, or into a new one beside it. */
    async type(offset, text, placement = 'here') {
      const draft = await changes.draft(await epoch(), offset, placement);
      const { newLineAt: at } = draft;
      const typed = at === undefined ? text : draft.text.slice(0, at) + text + draft.text.slice(at);
      return changes.write(await epoch(), { ...draft, text: typed });
    },
    remove: async (start, end = start, filter = undefined) => changes.remove(await epoch(), [{ start, end }], filter),
    save: (params = {}, token = undefined) => changes.save((pending) => ask('save', { pending, ...params }, token)),
    saveAs: (target) => ask('saveAs', { pending: changes.pending, target: uriOf(target) }),
    close: () => server.notify('wordspace/private/viewer/close', { uri }),
  };
}
