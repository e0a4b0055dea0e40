# frozen_string_literal: true

module ChangelingAgent
  # Boots the project, to the end or to just before one file loads, and forks from there for each request.
  class Parent
    def initialize(channel, from)
      @channel = channel
      @pause = from[:before] if from.is_a?(Hash)
      @loaded = []
    end

    def call
      Process.setpgid(0, 0)
      ProcessTree.adopt_orphans
      Probes.reset
      Loader.prepare(probes: true)
      Loader.listen { |name| loading(name) }
      integration = boot
      (@trial || serve_booted(integration)).finish { integration }
    end

    private

    def boot
      Boot.call(@pause ? "pause" : "boot")
    rescue Exception => e
      @trial ? @trial.finish { raise e } : refuse(Boot.describe(e))
    end

    def loading(name)
      return if @trial

      Probes.flush unless @pause # Tells which file's loading ran the code.
      @loaded << name
      serve { warm_up_paused } if name == @pause
    end

    def warm_up_paused
      knowledge = ChangelingAgent.knowledge
      files = knowledge[:bootFiles] + knowledge[:lazyFiles]
      if Boot.integration
        knowledge[:libraries].each { |name| require name if of_ruby?(name, files) }
        Boot.integration.warm_up(files - @loaded)
      end
      Loader.compile_ahead(files - @loaded)
    end

    # The load path may yet change, and the project may have a file of that name.
    def of_ruby?(library, files)
      _, path = $LOAD_PATH.resolve_feature_path(library)
      path && INSTALLED.match?(path) && files.include?(Real.realpath(path))
    end

    def serve_booted(integration)
      refuse("#{@pause} did not load.") if @pause
      Probes.flush
      @inventory = { tests: integration.tests, seed: integration.seed, files: @loaded.dup, swappable: Sites.examine,
                     threads: lasting_threads.size }
      serve { warm_up(integration, ChangelingAgent.knowledge[:lazyFiles]) }
    end

    # By Puma's convention, which Rails follows, a thread can say that a fork does well without it.
    def lasting_threads = (Thread.list - [Thread.current]).reject { |thread| thread.thread_variable_get(:fork_safe) }

    # The framework's lazy parts are loaded. Other files are only compiled, as loading them could change a verdict.
    def warm_up(integration, files)
      known = @loaded.size
      integration.warm_up(files)
      Hooks.run(:before_forks, files)
      Loader.compile_ahead(files - @loaded.drop(known))
    end

    # Returns only in a fork. The block prepares for many forks, and runs once the survey has ended.
    def serve(&)
      boot_notes = Notes.take
      Trial.prepare_process
      while (request = @channel.read)
        next @channel.write(@inventory.merge(notes: boot_notes)) if request[:type] == "inventory"

        prepare(&) if ChangelingAgent.knowledge
        Guard.unwatched { Hooks.run(:before_fork) }
        HugePages.before_fork
        ending = Supervisor.new(request, @channel).call { |trial| return become(trial) }
        @channel.write(ending.merge(ahead: @ahead))
      end
      quit
    end

    def prepare
      return if @prepared

      @prepared = true
      yield
      Probes.flush
      Guard.forget
      @ahead = Notes.take
      GC.start
    rescue StandardError, ScriptError => e
      @channel.write({ error: Boot.describe(e) })
      refuse(Boot.describe(e))
    end

    def become(trial)
      @channel.close
      @trial = trial
    end

    def refuse(error)
      Notes.take
      @channel.write({ error: }) while @channel.read
      quit
    end

    def quit
      ProcessTree.end_children
      ProcessTree.kill_group(Real.pid)
    end
  end
end
