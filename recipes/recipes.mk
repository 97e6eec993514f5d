# The order of a build, and nothing more: each stage decides for itself whether it is up to date.
#
#   make demo | demo-mandarin | arctic | mandarin | voice | paper-gtd | paper-uv | paper-nif | paper-mvf
#
#   CORPUS=dir  SPEAKER=id  WORK=dir  TRAIN=list  TEST=list  LABELS=dir  QUESTIONS=file
#   CONFIG=file  SET="key=value ..."  JOBS=n  SCHEDULER=tcp://host:port

HTS ?= hts
PAPERS ?= papers

# Users' values travel in the environment, unexpanded, so that spaces, quotes and $ survive.
$(foreach name,CORPUS SPEAKER WORK TRAIN TEST LABELS QUESTIONS CONFIG SET JOBS SCHEDULER,\
  $(eval override $(name) := $$(value $(name)))$(eval export $(name)))
export HTS_JOBS = $(JOBS)
export HTS_SCHEDULER = $(SCHEDULER)

.NOTPARALLEL:
.PHONY: demo demo-mandarin arctic mandarin voice paper-gtd paper-uv paper-nif paper-mvf

# The work directory, as the shell will see it. Without SPEAKER it is named after the corpus folder.
speaker = $${SPEAKER:-$$(basename -- "$${CORPUS:-slt}" | sed -E 's/^(cmu_us_|arctic-)//; s/_arctic$$//')}
work = "$${WORK:-build/$@-$(speaker)}"
demo demo-mandarin: speaker = espeak

# $(call build,work directory,recipe,settings that come before CONFIG,settings that come after SET)
# One question about the whole build is quicker than starting every step to hear that it is up to date.
define build
@$(HTS) prepare $1 --recipe $2 $(if $(OWN_CONFIG),--config $(OWN_CONFIG)) $3 --config "$$CONFIG" \
  --corpus "$$CORPUS" --speaker "$$SPEAKER" --train "$$TRAIN" --test "$$TEST" \
  --labels "$$LABELS" --questions "$$QUESTIONS" --set "$$SET" $4
@$(HTS) inspect $1 --up-to-date || { test $$? = 1 && \
  $(HTS) extract $1 && \
  $(HTS) estimate-mvf $1 --if-needed && \
  $(HTS) train $1 --stage align && \
  $(HTS) segment-nif $1 --if-needed && \
  $(HTS) train $1 --stage mono --stage full && \
  $(HTS) cluster $1 --round 1 && \
  $(HTS) train $1 --stage tied --round 1 --stage untied && \
  $(HTS) cluster $1 --round 2 && \
  $(HTS) train $1 --stage tied --round 2 --stage gv && \
  $(HTS) fit-uv-gmm $1 && \
  $(HTS) export $1 && \
  $(HTS) synthesize $1 && \
  $(HTS) evaluate $1; }
endef

arctic mandarin voice: $(SETUP)
	$(call build,$(work),$@)

demo: sentence = Hello. This voice was built a moment ago, on this very machine.
demo-mandarin: sentence = 你好，这个声音是刚才在这台电脑上训练的。
demo demo-mandarin: $(SETUP)
	$(call build,$(work),$@)
	@$(HTS) synthesize $(work)/voice --text "$(sentence)" -o $(work)/hello.wav
	@printf 'The new voice speaks in %s\n' $(work)/hello.wav

# A paper's systems go side by side under WORK, and share their features.
# $(call system,name,settings)
paper-gtd paper-mvf: recipe = arctic
paper-uv paper-nif: recipe = mandarin
system = $(call build,$(work)/$1,$(recipe),--config $(PAPERS)/$(@:paper-%=%).yaml,--set features.cache=$(work)/features --set "$2")
systems = $(foreach name,$1,$(work)/$(name))
table = @$(HTS) evaluate $(call systems,$2) $3 --json $(work)/$1.json --csv $(work)/$1.csv
listening = @$(HTS) evaluate $(call systems,$2) -o $(work)/listening-$1 --listening $1 $3
# The same systems once more, now with the GMM voicing decision.
define table_with_gmm
@for system in $(call systems,$1); do $(HTS) export "$$system" --set synthesis.uv_gmm=true && \
  $(HTS) synthesize "$$system" && $(HTS) evaluate "$$system" || exit; done
$(call table,table-gmm,$1)
endef
f0_leaves = $$(sed -n 's/^ *"f0": \([0-9]*\).*/\1/p' $(work)/$1/eval/metrics.json)

paper-gtd: $(SETUP)
	$(call system,msd,f0.model=msd)
	$(call system,gtd-best,f0.model=gtd f0.fill=best)
	$(call system,gtd-nearest,f0.model=gtd f0.fill=nearest)
	$(call system,gtd-random,f0.model=gtd f0.fill=random)
	$(call system,msd-equal,f0.model=msd cluster.f0_leaves=$(call f0_leaves,gtd-best))
	$(call system,continuous,f0.model=continuous)
	$(call table,table,msd msd-equal gtd-best gtd-nearest gtd-random continuous)
	$(call listening,preference,msd-equal gtd-best,--both-orders --sentences 12)
	$(call table_with_gmm,msd msd-equal gtd-best gtd-nearest gtd-random continuous)

paper-uv: $(SETUP)
	$(call system,plain,synthesis.uv_gmm=false)
	$(call system,gmm,synthesis.uv_gmm=true)
	$(call system,overlaps,synthesis.uv_gmm=true synthesis.uv_overlaps=true)
	$(call table,table,plain gmm overlaps)
	$(call listening,mos,plain gmm,--anchor copy=$(work)/plain/gen/copy --sentences 10)
	$(call listening,preference,plain gmm,--no-preference --sentences 10)

paper-nif: $(SETUP)
	$(call system,syllable,unit=syllable)
	$(call system,nif,unit=nif)
	$(call system,nif-published,unit=nif nif.search=published)
	$(call system,initial-final,unit=initial-final)
	$(call table,table,syllable nif nif-published initial-final)
	$(call listening,preference,syllable nif,--sentences 10)
	$(call listening,ccr,syllable nif,--sentences 10)
	$(call table_with_gmm,syllable nif nif-published initial-final)

paper-mvf: $(SETUP)
	$(call system,pulse,excitation.model=pulse)
	$(call system,mixed,excitation.model=mixed)
	$(call system,o-ftbe,excitation.model=two-band mvf.scheme=ftbe mvf.search=true)
	$(call system,o-ptbe,excitation.model=two-band mvf.scheme=ptbe mvf.search=true)
	$(call system,adaptive,excitation.model=two-band)
	$(call table,table-copy,pulse mixed o-ftbe o-ptbe adaptive,--speech copy)
	$(call table,table,pulse mixed o-ftbe o-ptbe adaptive,--speech free)
	$(call listening,mos,pulse mixed o-ftbe o-ptbe,--sentences 10)
	$(call listening,preference,o-ftbe o-ptbe,--sentences 10)
