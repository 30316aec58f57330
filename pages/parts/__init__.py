"""What the pages are made of. A page reads::

    visit = open_page("Compare")    # ui.frame: navigation, style, and this browser tab's Visit
    run = current_run(visit)        # ui.runs: the clustering on show, computed first if need be

`state` holds what a visitor has, and `ui` what all pages share. The rest are parts of single pages. Work
belongs in the visit's document, and changes by `visit.apply`; nothing lasting goes in `st.session_state`.
"""
