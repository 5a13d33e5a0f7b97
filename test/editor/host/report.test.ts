import assert from 'node:assert/strict';
import { saveReport } from '../../../client/src/report/save';
import { memoryFileSystem } from './memory-file-system';
import { answer, extension, suiteInHost, write } from './support';

suiteInHost('saving a report', () => {
  it('reaches a target that is no file of this machine, as that of "Show Local" is', async () => {
    const { files, at } = memoryFileSystem();
    answer('showSaveDialog', () => at('far.json'));
    const messages = answer('showInformationMessage');
    await saveReport(extension().exports.server, write('near.dat', '1 2\n3 4\n'), 'json');
    assert.deepEqual([[...files.keys()], messages], [['/far.json'], [['Saved far.json.', 'Open']]]);
    assert.equal(JSON.parse(Buffer.from(files.get('/far.json')!).toString()).vocabulary.distinct, 4);
  });
});
