window.showToast = async (message) => {
  $('#toast').text(message);
  await new Promise((resolve) => setTimeout(resolve, 1200));
  if ($('#toast').text() === message) $('#toast').empty();
  return 'shown';
};
