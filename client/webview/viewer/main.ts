// The entry point of the viewer's page.
import '@vscode/codicons/dist/codicon.css';
import './viewer.css';
import './tables.css';
import { App } from './app';

new App(document.body);
