# `make listening OLD=voice-or-work WORK=work CORPUS=dir [OUT=dir]` builds a blind test of an earlier voice, a new
# one and the recordings, on WORK's test sentences. docs/commands.md describes it.
$(foreach name,OLD OUT,$(eval override $(name) := $$(value $(name)))$(eval export $(name)))
listening_out = "$${OUT:-build/listening}"

.PHONY: listening
listening: $(SETUP)
	@test -n "$$OLD" && test -d "$$WORK/gen" && test -d "$$CORPUS" || \
	  { echo "error: make listening needs OLD, an earlier voice or work directory; WORK, a finished work" \
	    "directory; and CORPUS, the folder of its recordings." >&2; exit 1; }
	@# A work directory has spoken its test sentences already. A voice is given WORK's labels to speak.
	@old="$$OLD"; \
	test -d "$$OLD/gen" || { old=$(listening_out)/old; $(HTS) synthesize "$$OLD" "$$WORK"/gen/*.lab -o "$$old"; } && \
	$(HTS) evaluate "$$old" "$$WORK" --listening mos --anchor recordings="$$CORPUS" --per-listener 10 -o $(listening_out)
