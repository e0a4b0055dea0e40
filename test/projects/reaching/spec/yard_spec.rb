RSpec.describe Yard do
  # Long enough that an alive verdict is not confirmed against the whole suite as a matter of course.

  it "tells method_added of each method once" do
    expect([Yard::Hooked.new.double(3) > 0, Yard::Hooked::ADDED]).to eq([true, [:double]])
  end

  it("keeps ruby2_keywords") { expect(Yard::Keywords.new.pass(size: 3)).to eq(3) }

  it "reaches a def that runs again in a test" do
    expect(Class.new { include Yard::Mixin }.new.width).to eq(4)
  end

  it("reaches a method behind a prepended one") { expect(Yard::Prepended.new.height).to eq(20) }
  it("reaches an alias in a subclass") { expect(Yard::Heir.new.surface).to eq(6) }
  it("reaches the copy of a class") { expect(Yard::Copy.new.weight).to eq(8) }

  it "keeps a method out of a later module_function section" do
    Object.new.extend(Yard::Sections).ordinary(1)
    expect(Yard::Sections).not_to respond_to(:ordinary)
    expect(Yard::Sections.shared(1)).to eq(3)
  end

  it "keeps a method protected" do
    expect(Yard::Guarded.new.same?(Yard::Guarded.new)).to be(true)
    expect(Yard::Guarded.new).not_to respond_to(:secret)
  end

  it "reaches a file that loads twice" do
    load "yard/reloaded.rb"
    expect(Yard::Reloaded.new.version).to eq(2)
  end

  it "reaches a method in a fork" do
    _, status = Process.wait2(fork { exit!(Yard::Forked.new.in_fork == 7) })
    expect(status).to be_success
  end

  it("reaches a method in a thread") { expect(Thread.new { Yard::Forked.new.in_thread }.value).to eq(8) }

  it "reaches a Ruby process without our environment" do
    command = [RbConfig.ruby, "--disable-gems", "-Ilib", "-ryard/cleared", "-e", "print Yard.in_cleared_child"]
    expect(IO.popen(command, unsetenv_others: true, &:read)).to eq("9")
  end

  it "reaches a file that is evaluated" do
    TOPLEVEL_BINDING.eval(File.read("lib/yard/evaluated.rb"))
    expect(Yard.evaluated).to eq(11)
  end

  it "reaches a main script" do
    expect(IO.popen([RbConfig.ruby, "--disable-gems", "lib/yard/script.rb"], &:read)).to eq("12")
  end

  it "sees parameters without a call" do
    expect(instance_double(Yard::Signature, resize: 2).resize).to eq(2)
  end

  it("changes a setting for a while") { expect(Yard::Setting.loud { :done }).to eq(:done) }
  it("finds the setting as it was") { expect(Yard::Setting.instance_variable_get(:@loud)).to be_falsey }

  Yard::SIZES.each { |size| it("has a test for size #{size}") { expect(size).to be_even } }

  it("reaches a block that was made at load") { expect(Yard::Closure::ADD.call(1)).to eq(4) }
  it("reaches a generated singleton method") { expect(Yard::Worker.shift(1)).to eq(9) }
  it("sees the work of a suite hook") { expect($stock).to eq(20) }
end
