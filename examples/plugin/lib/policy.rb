# frozen_string_literal: true

# Who may do what.
class Policy
  def self.rules = @rules ||= {}

  def self.permit(action, role)
    rules[action] = role
  end

  def self.allows?(action, role)
    [role, :everyone].include?(rules[action])
  end

  permit :delete, :admin
  permit :publish, :editor
end
