import { html, render } from 'lit';
import { perform } from './actions';
import './components/app';
import type { Component } from './components/base';
import { headStart, withHeadStart } from './head-start';
import { connect } from './host';
import { listenForKeys } from './keys';
import { restoreAndKeep } from './state/saved-state';
import { Store } from './state/store';
import { delay, until } from './state/waiting';
import './styles/index.css';

const HEAD_START_PATIENCE_MS = 50;

const store: Store = new Store(
  withHeadStart(
    connect({
      headStart: start => {
        headStart.value = start;
        return null;
      },
      act: ({ action, argument }) => perform(store, action, argument),
      setLayout: ({ layout }) => {
        store.pane.form.accept({ origin: 'the command', layout, notes: [] });
        return null;
      },
      shown: async asked => {
        const { feed, form, picture, current, upToDate } = asked ? store.panes[asked.side] : store.pane;
        await until(() => upToDate.value);
        const info = picture.value?.info;
        return {
          source: feed.source.value,
          layout: form.stated.value?.given,
          expressions: form.expressions.active.value,
          stamp: current.value?.info.stamp,
          frame: info?.index,
          orientation: store.viewport.orientation.value,
          frames: info?.sequence.count,
        };
      },
    }),
  ),
  Number(document.body.dataset.sides),
);

// What nothing else has caught, as in drawing or in an event listener. The browser's own warnings carry no error.
window.addEventListener('error', ({ error }) => {
  if (error) store.tell(error);
});
window.addEventListener('unhandledrejection', ({ reason }) => {
  if (!(reason instanceof DOMException && reason.name === 'AbortError')) store.tell(reason);
});

const cramped = matchMedia('(width < 700px), (height < 400px)');
store.cramped.value = cramped.matches;
cramped.addEventListener('change', ({ matches }) => (store.cramped.value = matches));

restoreAndKeep(store);
listenForKeys(store);

/** A frame without the picture would delay the one with it, so the page waits a moment for its head start. */
async function show(): Promise<void> {
  if (store.panes.length === 1)
    await Promise.race([until(() => headStart.value !== undefined), delay(HEAD_START_PATIENCE_MS)]);
  render(html`<rawbuf-app .store=${store}></rawbuf-app>`, document.body);
  // The picture is loaded for the size of the canvas.
  for (const name of ['rawbuf-app', 'rawbuf-picture-view'])
    await document.querySelector<Component>(name)?.updateComplete;
  for (const pane of store.panes) void pane.open();
}
void show();
