"""A canvas asks the server for details at any moment. No click may be lost to that."""

from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

LETTERS = "document.querySelectorAll('[data-atlas-canvas]').forEach((root) => root.atlas.mailbox.send())"
CLICK_NEXT = "[...document.querySelectorAll('button')].find((it) => it.innerText.trim() === 'Next').click()"
QUIET = 2000  # milliseconds after which nothing holds a letter back


def overheard(app, event, kind):
    messages = []
    app.page.on("websocket", lambda socket: socket.on(event, lambda it: messages.append(kind.FromString(it))))
    return messages


def test_a_click_in_the_same_instant_as_a_letter_reruns_the_page(app):
    sent = overheard(app, "framesent", BackMsg)
    app.open("tour").press("5 Spirals").canvas()
    for stop, steps in ((6, (LETTERS, CLICK_NEXT)), (7, (CLICK_NEXT, LETTERS))):
        app.page.wait_for_timeout(QUIET)
        app.page.evaluate(f"() => {{ {'; '.join(steps)}; }}")
        expect(app.page.get_by_test_id("stMain")).to_contain_text(f"Stop {stop} of")
        app.settle().canvas()
    reruns = [message.rerun_script for message in sent]
    clicks = [it for it in reruns if any(widget.trigger_value for widget in it.widget_states.widgets)]
    assert [click.fragment_id for click in clicks] == ["", ""]


def test_two_canvases_that_write_at_once_are_both_heard(app):
    sent = overheard(app, "framesent", BackMsg)
    app.open("tour").press("5 Spirals").canvas()
    app.page.wait_for_timeout(QUIET)
    sent.clear()
    app.page.evaluate(f"() => {{ {LETTERS}; }}")
    for _ in range(300):
        app.page.wait_for_timeout(100)
        if len(fragments := {message.rerun_script.fragment_id for message in sent} - {""}) == 2:
            break
    assert len(fragments) == 2


def test_the_server_never_counts_on_the_browsers_cache(app):
    received = overheard(app, "framereceived", ForwardMsg)
    app.open().press("Table").press("History")
    assert max(message.ByteSize() for message in received) > 100_000
    assert not any(message.metadata.cacheable for message in received)
