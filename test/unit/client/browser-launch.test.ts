import { expect, it } from 'vitest';
import { browserLaunch } from '../../../client/src/report/browser-launch';

it('hands Explorer a Windows path that is not ASCII, whole and unescaped', () => {
  expect(browserLaunch('c:\\Users\\Zoë\\a, b.html', 'win32', 'D:\\Win')).toEqual({
    program: 'D:\\Win\\explorer.exe',
    commandLine: '"c:\\Users\\Zoë\\a, b.html"',
  });
});

it('leaves every other path to VS Code', () => {
  expect([browserLaunch('c:\\a b.html', 'win32'), browserLaunch('/Zoë.html', 'linux')]).toEqual([undefined, undefined]);
});
