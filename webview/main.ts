import { html, render } from 'lit';
import { perform } from './actions';
import './components/app';
import { connect } from './host';
import { listenForKeys } from './keys';
import { restoreAndKeep } from './state/saved-state';
import { Store } from './state/store';
import './styles/index.css';

const store: Store = new Store(
  connect({
    act: ({ action, argument }) => perform(store, action, argument),
    setLayout: ({ layout }) => {
      store.pane.form.accept({ origin: 'the command', layout, notes: [] });
      return null;
    },
  }),
);

restoreAndKeep(store);
listenForKeys(store);
render(html`<rawbuf-app .store=${store}></rawbuf-app>`, document.body);
void store.pane.open();
