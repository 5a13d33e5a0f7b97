import { setImmediate } from 'node:timers/promises';
import { expect, it, vi } from 'vitest';
import { Publisher } from '../../server/src/lsp/publisher';
import { Document } from '../../server/src/state/document';
import { parseSeparators } from '../../server/src/words/separators';

it('hands on no snapshot that an edit has overtaken while its statistics were being sent', async () => {
  const document = new Document('untitled:1', undefined, () => ({}));
  document.open('old', 1, parseSeparators());
  const handedOn = [];
  const slowClient = {
    async sendNotification(_, { version }) {
      await setImmediate();
      if (version !== 1) return;
      document.edit([{ text: 'new' }], 2);
      publisher.onChange(document, 'edited');
    },
  };
  const publisher = new Publisher(slowClient, (_, snapshot) => handedOn.push(snapshot.buffer.toString()));
  publisher.onChange(document, 'opened');
  await vi.waitFor(() => expect(handedOn).toContain('new'), 60_000);
  expect(handedOn).toEqual(['new']);
});
