# frozen_string_literal: true

module ChangelingAgent
  # The instance variables of some libraries' objects are mostly caches and internals. For those classes, these lambdas
  # give the fields to show instead. None of them changes the object or sends a query.
  module Views
    BY_CLASS = {
      "ActiveRecord::Base" => lambda do |record|
        attributes, errors, fresh = %i[@attributes @errors @new_record].map { record.instance_variable_get(_1) }
        faults = errors ? errors.errors.map { [_1.attribute, _1.type] } : []
        { **attributes.deep_dup.to_hash, "new_record?" => fresh, "errors" => faults }
      end,
      "ActiveRecord::Relation" => ->(relation) { { "to_sql" => relation.all.clone.to_sql } },
      "ActiveSupport::TimeWithZone" => ->(time) { { "iso8601" => time.dup.iso8601(6) } }
    }.freeze

    # Returns the value's fields, or nil if none of the class names is in BY_CLASS.
    def self.of(value, class_names)
      view = class_names.filter_map { BY_CLASS[_1] }.first
      view&.call(value)&.map { |name, part| [ChangelingAgent.text(name), part] }
    rescue StandardError
      nil
    end
  end
end
