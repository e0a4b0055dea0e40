# frozen_string_literal: true

# Reads paths, one a line, and prints for each a line of JSON: what the `parser` gem makes of the file.

require "json"
require "parser/ruby33"

Encoding.default_external = Encoding::UTF_8

# The gem refuses "\xff", which Ruby takes.
class Builder < Parser::Builders::Default
  modernize

  def string_value(token)
    value(token)
  end
end

def parse(path)
  builder = Builder.new
  builder.emit_file_line_as_literals = false
  parser = Parser::Ruby33.new(builder)
  parser.diagnostics.all_errors_are_fatal = true
  parser.diagnostics.ignore_warnings = true
  source = File.binread(path).force_encoding(Encoding::UTF_8).delete_prefix("\uFEFF")
  parser.parse_with_comments(Parser::Source::Buffer.new(path, source: source))
end

def descendants(node)
  node.is_a?(Parser::AST::Node) ? [node, *node.children.flat_map { |child| descendants(child) }] : []
end

# As `node.to_s`, which takes minutes on a long array.
def sexp(node, indent = "  ")
  items = node.children.map do |child|
    child.is_a?(Parser::AST::Node) ? "\n#{indent}#{sexp(child, "#{indent}  ")}" : " #{child.inspect}"
  end
  "(#{node.type.to_s.tr('_', '-')}#{items.join})"
end

def ranges(node)
  node.loc.to_hash.compact.transform_values { |at| "#{at.line}:#{at.column}-#{at.last_line}:#{at.last_column}" }
end

def describe(path)
  root, comments = parse(path)
  attached = Parser::Source::Comment.associate_by_identity(root, comments)
  nodes = descendants(root).map do |node|
    { ranges: ranges(node), comments: attached.fetch(node, []).map { |comment| comment.loc.line } }
  end
  { sexp: root ? sexp(root) : "", nodes: nodes }
rescue Parser::SyntaxError, EncodingError, ArgumentError => e
  { error: e.message.scrub }
end

$stdin.each_line(chomp: true) { |path| puts JSON.generate(describe(path)) }
