import { setImmediate } from 'node:timers/promises';
import { expect, it, vi } from 'vitest';
import { Publisher } from '../../server/src/lsp/publisher';
import { OpenDocument } from '../../server/src/lsp/state/open-document';
import { Subject } from '../../server/src/lsp/state/subject';
import { parseSeparators } from '../../server/src/words/separators';

it('hands on no revision that an edit has overtaken while its statistics were being sent', async () => {
  const subject = new Subject('untitled:1', () => ({}));
  subject.document = new OpenDocument(subject.name, 1, 'old', parseSeparators(), undefined);
  const handedOn = [];
  const slowClient = {
    async sendNotification(_, { version }) {
      await setImmediate();
      if (version !== 1) return;
      subject.document.change([{ text: 'new' }], 2);
      publisher.onChange(subject, 'edited');
    },
  };
  const publisher = new Publisher(slowClient, (_, revision) => handedOn.push(revision.buffer.toString()));
  publisher.onChange(subject, 'opened');
  await vi.waitFor(() => expect(handedOn).toContain('new'), 60_000);
  expect(handedOn).toEqual(['new']);
});
