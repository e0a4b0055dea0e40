class LoansController < ApplicationController
  def create
    result = Checkout.new(User.find(params[:user_id]), Book.from_param(params[:book_id])).call(Date.current)
    return render json: { error: result.error }, status: :forbidden if result.error

    render json: { due_on: result.loan.due_on }, status: :created
  end

  def destroy
    Loan.current.find(params[:id]).close(Date.current)
    head :no_content
  end
end
