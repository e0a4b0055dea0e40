import fc from "fast-check";

const words = (text) => text.trim().split(/ {2,}|\n/);

/** `a` and `b` are local variables. */
const ATOMS = words(String.raw`
a  b  f  g?  @i  $g  C  ::C  self  nil  true  1  -1  2.5  -0.0  3r  -2i  :s  :"s t"  :+  ?c  __FILE__  $1
""  "s"  'q\'\\'  "\e\u00e9\xff"  "#"  "é😀"  "l⏎m"  "s" "t"  /r/  /\/ /i  %r{/}  %w[w x]  %i[]  []  {}  ()  yield  super  super()
`);

/** Each `_` takes another expression, with nothing around it, so that Ruby's own precedence decides the tree. */
const FORMS = words(String.raw`
(_)  (_)  (_)  (_; _)  begin _ end  begin; _; _; end
_ + _  _ - _  _ * _  _ ** _  _ % _  _ / _  _ << _  _ & _  _ | _  _ < _  _ == _  _ != _  _ =~ _  _ <=> _  /(?<b>.)/ =~ _
-_  +_  ~_  !_  not _  not(_)  defined? _  defined?(_)  _ && _  _ || _  _ and _  _ or _  _.._  _..._  (_..)  (.._)
_ ? _ : _  _ if _  _ unless _  _ while _  _ until _  _ rescue _  begin _ end while _
a = _  @i = _  a += _  b ||= _  _.m = _  _&.m &&= _  _[_] = _  _[_] -= _  a = _, _  a = *_  a, b = _  a, (b, *), _.m = _, _
f(_)  f _  f _, _  f(*_, k: _, **_, &_)  f _ => _  _.m  _&.m  _::M  _::m  _.m(_)  _.m _  _.(_)  _.+(_)  _.!  _.-@  _[_]  _[]  C(_)
f { _ }  f do _ end  f _ do _ end  _.m { |x| _ }  _.m do |x, (y, z), w = _; v| _ end  f { |x,| _ }  f { it + _ }  f do _; rescue; _; end
-> { _ }  ->(x = _, k: _) do _ end  yield _  yield(_)  super _  super(_) { _ }  return  return _  return _, _  next _  break(_)
[_]  [_, *_]  [_ => _]  { k: _ }  { _ => _, **_ }  { "k#{_}": _ }  { a:, f: }  "s#{_}"  "#{_}#@i t"  :"s#{_}"  /r#{_}/x  %W[w#{_} x]  "s" "#{_}"
if _ then _ end  if _; _; elsif _; _; else _ end  unless _ then _ else _ end  while _ do _ end  until _; end  for a, b in _ do _ end
case _ when _, *_ then _ else _ end  case; when _ then _ end  case _; in [a, *] if _ then _; in { k: 1.. } then _; else; end
(_ in a and _)  (_ => C(b, *))  (_ in ^(_) | nil)  (not _ in { a:, **nil })  (_ in [*, 1 => a, *] if _)  (_ in k:)  (_ in a,; _)  (_ in ..1)
begin _; rescue _, *_ => a; _; else _; ensure _ end  def m(x = _) _ end  def m = _  def self.m(k: _) = _  def (_).m; end  class << _; _; end
(alias m n)  (undef m)
`);

function fill(form, parts) {
  let next = 0;
  return form.replace(/_/g, () => parts[next++]);
}

function expression(depth) {
  const atom = fc.constantFrom(...ATOMS);
  if (depth === 0) return atom;
  const inner = expression(depth - 1);
  const composed = fc
    .constantFrom(...FORMS)
    .chain((form) => fc.tuple(...Array.from(form.matchAll(/_/g), () => inner)).map((parts) => fill(form, parts)));
  return fc.oneof({ arbitrary: atom, weight: 1 }, { arbitrary: composed, weight: depth });
}

/** Random Ruby, of which a good half is valid. */
export function programs(depth) {
  return expression(depth).map((code) => `a = b = 0\n${code.replaceAll("⏎", "\n")}\n`);
}
