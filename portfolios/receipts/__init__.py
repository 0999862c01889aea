"""Every form is safe to send twice: the first send leaves a receipt, and a repeat is answered from it."""
